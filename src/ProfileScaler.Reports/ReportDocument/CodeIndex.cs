using ProfileScaler.Profiles;

namespace ProfileScaler.Reports.ReportDocument;

/// <summary>
/// The code in scope, by segment, by line and by file. It gives every segment an anchor, which is the id of its row in
/// the page's source section, so that charts and tables can link to it.
/// </summary>
internal sealed class CodeIndex
{
    private readonly Dictionary<string, string> anchorsBySegmentId;
    private readonly Dictionary<string, string> anchorsByFile;

    public CodeIndex(Findings findings)
    {
        HasField = findings.Comparison is not null;
        var worstCaseTotal = findings.Worst?.SumBound.Value is null ? "the known part of the sum" : "the sum bound";
        var totalByExecutions = HasField ? "S" : worstCaseTotal;
        var totalByReach = HasField ? "the bound by reach" : "the worst case by reach";
        RanksByReach = findings.RanksByReach;
        TotalName = RanksByReach ? totalByReach : totalByExecutions;
        HasReach = findings.Test is { HasReach: true };
        Rows = RowsWithShares(findings);
        Units = UnitsByShare(Rows, findings);
        anchorsBySegmentId = SegmentAnchors(Units);
        anchorsByFile = Units.Where(unit => unit.IsFile).ToDictionary(unit => unit.Name, unit => unit.Anchor);

        // Segments that begin on the same line have the same anchor.
        var places = Rows.GroupBy(row => anchorsBySegmentId[row.Segment.Id]).Select(CodePlace.Of);
        Places = [.. places.OrderByDescending(place => place.Share)];
    }

    /// <summary>Whether there is a field profile. Without one, the report shows the worst case in its place.</summary>
    public bool HasField { get; }

    /// <summary>Whether the rows have <see cref="CodeRow.TestReach"/>.</summary>
    public bool HasReach { get; }

    /// <summary>Whether the shares are by reach, and not by executions.</summary>
    public bool RanksByReach { get; }

    /// <summary>What the reader is told that <see cref="CodeRow.UseRate"/> is.</summary>
    public string UseRateName => HasField ? "Field rate" : "Max rate";

    /// <summary>What the reader is told that the shares are shares of.</summary>
    public string TotalName { get; }

    /// <summary>The segments, without those of length 0, which the compiler added.</summary>
    public List<CodeRow> Rows { get; }

    /// <summary>The segments by line, greatest share first.</summary>
    public List<CodePlace> Places { get; }

    /// <summary>The segments by file, greatest share first.</summary>
    public List<CodeUnit> Units { get; }

    /// <summary>The places that have a share, greatest first, with each generated member as one place.</summary>
    public List<CodePlace> RankedPlaces()
    {
        var generated = Rows.Where(row => row.Segment.GeneratedMember is not null);
        var members = generated.GroupBy(row => (row.Segment.Assembly, row.Segment.Member)).Select(CodePlace.Of);
        var written = Rows.Where(row => row.Segment.GeneratedMember is null);
        var lines = written.GroupBy(row => anchorsBySegmentId[row.Segment.Id]).Select(CodePlace.Of);
        return [.. lines.Concat(members).Where(place => place.Share > 0).OrderByDescending(place => place.Share)];
    }

    /// <summary>
    /// The link to a segment's row, or null if it has none. A segment is looked up by its line first, so that even one
    /// of length 0, which is not among <see cref="Rows"/>, gets a link if its file is shown.
    /// </summary>
    public string? Href(SegmentInfo segment)
    {
        if (HasSourceLine(segment) && anchorsByFile.TryGetValue(segment.File!, out var fileAnchor))
        {
            return $"#{fileAnchor}-{segment.Line}";
        }

        return anchorsBySegmentId.TryGetValue(segment.Id, out var anchor) ? $"#{anchor}" : null;
    }

    /// <summary>A place's figures in words, for the tooltip of its mark in a chart.</summary>
    public string Describe(CodePlace place)
    {
        var main = place.Main;
        return $"{main.Segment.Place}: test rate {main.TestRateText}, "
            + $"{UseRateName.ToLowerInvariant()} {Numbers.Rounded(main.UseRate)}, "
            + $"share {Numbers.Percent(place.Share)}";
    }

    private static bool HasSourceLine(SegmentInfo segment) => segment.File is not null && segment.Line is not null;

    private static List<CodeRow> RowsWithShares(Findings findings)
    {
        var code = RowsWithContributions(findings).Where(row => row.Segment.Length > 0).ToList();
        var total = code.Sum(row => row.Share);
        return code.ConvertAll(row => row with { Share = total > 0 ? row.Share / total : 0 });
    }

    /// <summary>Rows whose share is still the segment's term of the sum, not yet divided by the total.</summary>
    private static IEnumerable<CodeRow> RowsWithContributions(Findings findings)
    {
        if (findings.Comparison is not null)
        {
            foreach (var row in findings.Comparison.Segments)
            {
                var term = findings.RanksByReach ? row.ReachContribution : row.Contribution;
                yield return new CodeRow(row.Segment, row.TestRate, row.FieldRate, term ?? 0)
                {
                    TestReach = row.TestReach,
                    FieldReachShare = row.FieldReachShare,
                };
            }
        }
        else if (findings.Worst is not null)
        {
            foreach (var row in findings.Worst.Segments)
            {
                // An unbounded segment gets no share, so the shares are those of the known terms.
                var maxRate = row.MaxRate ?? double.PositiveInfinity;
                var term = findings.RanksByReach ? row.ReachContribution : row.Contribution;
                yield return new CodeRow(row.Segment, row.TestRate, maxRate, term ?? 0) { TestReach = row.TestReach };
            }
        }
    }

    private static List<CodeUnit> UnitsByShare(List<CodeRow> rows, Findings findings)
    {
        var groups = rows.GroupBy(row => UnitOf(row, findings));
        var greatestFirst = groups.OrderByDescending(group => group.Sum(row => row.Share));
        List<CodeUnit> units = [];
        foreach (var (number, group) in greatestFirst.Index())
        {
            units.Add(new CodeUnit(number, group.Key.Name, group.Key.IsFile, [.. group]));
        }

        return units;
    }

    private static (string Name, bool IsFile) UnitOf(CodeRow row, Findings findings)
    {
        if (HasSourceLine(row.Segment))
        {
            return (row.Segment.File!, IsFile: true);
        }

        return (row.TypeName ?? findings.Test!.Name, IsFile: false);
    }

    private static Dictionary<string, string> SegmentAnchors(List<CodeUnit> units)
    {
        Dictionary<string, string> anchors = [];
        foreach (var unit in units)
        {
            foreach (var (index, row) in unit.Rows.Index())
            {
                // A unit that is not a file has one row for each segment, numbered from 1.
                var rowNumber = unit.IsFile ? row.Segment.Line : index + 1;
                anchors[row.Segment.Id] = $"{unit.Anchor}-{rowNumber}";
            }
        }

        return anchors;
    }
}
