using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ProfileScaler.Profiles.Doubting;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>
/// Carries <see cref="ProfileNotes"/> through a coverage report as one word, such as
/// <c>profilescaler_hits_523_demands_100_failures_2_incomplete</c>. In lcov the word is the test's name, which every
/// reader accepts and lcov's own tools keep. In Cobertura it is an XML comment.
/// </summary>
internal static partial class CoverageNotes
{
    private const string Incomplete = "_incomplete";
    private const string CountedTwice = "_counted_twice";
    private const string EstimatedLengths = "_estimated_lengths";

    /// <summary>The word for a profile, whose report lists these lines.</summary>
    public static string Write(SegmentTable table, List<LineHits> lines)
    {
        var word = new StringBuilder();
        word.Append(CultureInfo.InvariantCulture, $"profilescaler_hits_{TotalHits(lines)}");
        if (table.Demands is not null)
        {
            word.Append(CultureInfo.InvariantCulture, $"_demands_{table.Demands}");
        }

        if (table.Failures > 0)
        {
            word.Append(CultureInfo.InvariantCulture, $"_failures_{table.Failures}");
        }

        word.Append(table.Notes.Incomplete ? Incomplete : "");
        word.Append(table.Notes.CountsTwice ? CountedTwice : "");
        word.Append(table.Notes.LengthsEstimated ? EstimatedLengths : "");
        return word.ToString();
    }

    /// <summary>The notes of all the exports that went into a report. Another tool's report has none.</summary>
    /// <exception cref="OverflowException">A number is too large to be a count.</exception>
    public static ProfileNotes Read(string text, bool isXml, List<LineHits> lines)
    {
        // The lcov tools repeat a test's name for each source file.
        var pattern = isXml ? WordInXml() : WordInLcov();
        var words = pattern.Matches(text).Select(match => match.Value).Distinct().ToList();

        // Another tool may have added counts or taken some away, and T then no longer fits them.
        var countsAreAsExported = words.Sum(word => NumberIn(word, "hits")) == TotalHits(lines);
        var allHaveDemands = words.Count > 0 && words.TrueForAll(word => NumberIn(word, "demands") > 0);
        var knowsDemands = countsAreAsExported && allHaveDemands;
        return new ProfileNotes
        {
            Demands = knowsDemands ? (long)words.Sum(word => NumberIn(word, "demands")) : null,
            Failures = (long)words.Sum(word => NumberIn(word, "failures")),
            Incomplete = words.Exists(word => word.Contains(Incomplete, StringComparison.Ordinal)),
            CountsTwice = words.Exists(word => word.Contains(CountedTwice, StringComparison.Ordinal)),
            LengthsEstimated = words.Exists(word => word.Contains(EstimatedLengths, StringComparison.Ordinal)),
        };
    }

    /// <summary>Gives a report's table its notes. If any length is in doubt, all are, as none is named.</summary>
    public static SegmentTable AddTo(SegmentTable table, ProfileNotes notes)
    {
        SegmentRow AsEstimated(SegmentRow row) => row with { Segment = row.Segment with { LengthEstimated = true } };

        var rows = notes.LengthsEstimated ? [.. table.Rows.Select(AsEstimated)] : table.Rows;
        return table with { Rows = rows, Notes = notes };
    }

    // The hits of all lines together can pass 64 bits.
    private static decimal TotalHits(List<LineHits> lines) => lines.Sum(line => (decimal)line.Hits);

    /// <summary>The number that follows a key in a word, or 0 if there is none.</summary>
    private static decimal NumberIn(string word, string key)
    {
        var digits = word.Split('_').SkipWhile(part => part != key).ElementAtOrDefault(1);
        return decimal.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0;
    }

    [GeneratedRegex(@"(?<=(^|[\r\n])TN:)profilescaler_\w+")]
    private static partial Regex WordInLcov();

    [GeneratedRegex(@"(?<=<!--)profilescaler_\w+")]
    private static partial Regex WordInXml();
}
