using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Profiles;

namespace ProfileScaler.Cli.Commands;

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
        return Show(
            given,
            output.Save(given, demands =>
                given.Find(since) is { } earlier
                    ? CounterFolder.CollectSince(given.Get(folder), earlier, demands, given.Terminal.Warn)
                    : CounterFolder.Collect(given.Get(folder), demands, given.Terminal.Warn)
            )
        );
    }
}
