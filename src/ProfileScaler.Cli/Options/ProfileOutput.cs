using System.CommandLine;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Doubting;
using ProfileScaler.Reports.ProfileViews;

namespace ProfileScaler.Cli.Options;

/// <summary>The options of a command that writes a profile.</summary>
internal sealed class ProfileOutput
{
    private readonly Option<string> path = Flags.Required("--out", "PROFILE", "The .psprof file to write.");
    private readonly Option<long?> demands = Flags.Count("--demands", "The number of demands that the counts cover.");
    private readonly Option<string[]> labels = Flags.Repeated("--label", "K=V", "A note to keep in the profile.");

    public IEnumerable<Symbol> Symbols => [path, demands, labels];

    public string Destination(Invocation given) => given.Required(path);

    /// <summary>
    /// Makes a profile, adds the user's labels and writes it. The labels and the destination are checked first, so
    /// that no recording is made and then lost.
    /// </summary>
    /// <param name="given">The command line.</param>
    /// <param name="makeProfile">Makes the profile. It is passed the value of <c>--demands</c>, or null.</param>
    public SavedProfileView Save(Invocation given, Func<long?, Profile> makeProfile)
    {
        var destination = Destination(given);
        var addedLabels = given.Repeated(labels).Select(ParseLabel).ToList();
        OutputFile.RequireWritable(destination);

        var profile = makeProfile(given.Optional(demands));
        var labelled = profile with { Labels = [.. profile.Labels, .. addedLabels] };
        ProfileFile.Write(labelled, destination);

        var doubts = Doubt.Against(destination, ProfileNotes.Of(labelled));
        given.Terminal.WarnAll(doubts.Select(doubt => doubt.Warning));
        return new SavedProfileView(labelled, destination);
    }

    private static Label ParseLabel(string text)
    {
        var equalsAt = text.IndexOf('=');
        var hasKey = equalsAt > 0;
        if (!hasKey)
        {
            throw new BadInputException($"--label takes KEY=VALUE, such as site=north, not '{text}'.");
        }

        return new Label(text[..equalsAt], text[(equalsAt + 1)..]);
    }
}
