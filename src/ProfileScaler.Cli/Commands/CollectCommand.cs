using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Profiles;

namespace ProfileScaler.Cli.Commands;

/// <summary>
/// The command <c>collect</c>, which adds up the counter files that instrumented programs wrote to a folder, and
/// saves them as a profile.
/// </summary>
internal sealed class CollectCommand : ToolCommand
{
    private readonly Argument<string> folder = new("folder")
    {
        Description = $"The folder that the programs had as {CounterFolder.Variable}.",
    };
    private readonly Option<string?> since = new("--since")
    {
        HelpName = "PROFILE",
        Description = "Keep only what was counted after this profile of the same folder.",
    };
    private readonly ProfileOutput output = new();

    public CollectCommand()
        : base(
            "collect",
            "Make a profile from the counter files of programs started any other way.",
            "counters --out field.psprof"
        ) => AddAll([folder, since, .. output.Symbols]);

    protected override int Execute(Invocation given)
    {
        given.Terminal.Progress("Collecting the counter files");
        var saved = output.Save(given, demands => Collect(given, demands));
        return Show(given, saved);
    }

    private Profile Collect(Invocation given, long? demands)
    {
        var folderPath = given.Required(folder);
        var earlierProfile = given.Optional(since);
        if (earlierProfile is null)
        {
            return CounterFolder.Collect(folderPath, demands, given.Terminal.Warn);
        }

        return CounterFolder.CollectSince(folderPath, earlierProfile, demands, given.Terminal.Warn);
    }
}
