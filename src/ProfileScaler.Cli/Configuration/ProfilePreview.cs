using System.CommandLine;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Selection;

namespace ProfileScaler.Cli.Configuration;

/// <summary>
/// A look at the profiles on a command line, to see which settings suit them. No result rests on it: the command reads
/// them again, and reports their faults and doubts.
/// </summary>
internal sealed class ProfilePreview(OptionValues run)
{
    private readonly Dictionary<string, SegmentTable?> tableAt = [];

    /// <summary>Every file on the command line that can be read as a profile.</summary>
    public List<SegmentTable> All()
    {
        // The tests of a system's components may be a recording.
        var options = run.Command.Options.Where(option => option.HelpName == "PROFILE" || option.Name == "--tests");
        var arguments = run.Command.Arguments.OfType<Argument<string>>().Where(each => each.Name == "profile");
        var ofOptions = options.SelectMany(option => run.TextsOf(option.Name));
        var paths = arguments.Select(run.CommandLine.GetRequiredValue).Concat(ofOptions).Distinct();
        return [.. paths.Select(At).OfType<SegmentTable>()];
    }

    /// <summary>The profile given with <c>--test</c>, or null.</summary>
    public SegmentTable? Test() => run.TextsOf("--test") is [var path] ? At(path) : null;

    private SegmentTable? At(string path)
    {
        if (!tableAt.TryGetValue(path, out var table))
        {
            table = TryRead(path);
            tableAt[path] = table;
        }

        return table;
    }

    private SegmentTable? TryRead(string path)
    {
        var ledger = new ProfileLedger(new EvidenceGate(run), new CodeFilter([], []));
        try
        {
            return ledger.Read(
                path,
                new ReadOptions { DecimalMark = run.Of<DecimalMark>("--decimal") },
                ProfileRole.Use
            );
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}
