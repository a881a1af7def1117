using System.CommandLine;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles;
using ProfileScaler.Reports.ProfileViews;

namespace ProfileScaler.Cli.Options;

/// <summary>The options of a command that writes a profile.</summary>
internal sealed class ProfileOutput
{
    private readonly Option<string> path = Flags.Required("--out", "PROFILE", "The .psprof file to write.");
    private readonly Option<long?> demands = Flags.Count("--demands", "The number of demands that the counts cover.");
    private readonly Option<string[]> labels = Flags.Repeated("--label", "K=V", "A note to keep in the profile.");

    public IEnumerable<Symbol> Symbols => [path, demands, labels];

    public string Destination(Invocation given) => given.Get(path);

    /// <summary>Checks the options first, so that no recording is made and then lost.</summary>
    public SavedProfileView Save(Invocation given, Func<long?, Profile> record)
    {
        var destination = given.Get(path);
        var notes = given.All(labels).Select(ParseLabel).ToList();
        OutputFile.RequireWritable(destination);
        var profile = record(given.Find(demands));
        profile = profile with { Labels = [.. profile.Labels, .. notes] };
        ProfileFile.Write(profile, destination);
        return new SavedProfileView(profile, destination);
    }

    private static Label ParseLabel(string text) =>
        text.Split('=', 2) is [{ Length: > 0 } key, var value]
            ? new Label(key, value)
            : throw new BadInputException($"--label takes KEY=VALUE, such as site=north, not '{text}'.");
}
