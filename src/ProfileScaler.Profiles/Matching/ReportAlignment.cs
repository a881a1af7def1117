using ProfileScaler.Profiles.Exchange;

namespace ProfileScaler.Profiles.Matching;

/// <summary>
/// Restates the rows of one coverage report under the ids of another. An id names its file only within its own report,
/// so equal ids may be different files, and one file may have two ids. Rows are matched by their paths instead.
/// </summary>
internal static class ReportAlignment
{
    /// <summary>The source, in which a row has an id of the target if and only if it is that line.</summary>
    public static SegmentTable Restate(SegmentTable source, SegmentTable target)
    {
        var sourceLines = LinesOf(source);
        var targetLines = LinesOf(target);
        var sourceFiles = ReportedLine.ByFile(sourceLines);
        var targetFiles = ReportedLine.ByFile(targetLines);
        if (sourceFiles.Count == 0 || targetFiles.Count == 0 || ReferenceEquals(source, target))
        {
            return source;
        }

        var targetIds = new Dictionary<ReportedLine, string>();
        foreach (var (row, line) in target.Rows.Zip(targetLines))
        {
            if (line is not null)
            {
                targetIds.TryAdd(line, row.Segment.Id);
            }
        }

        var move = CheckoutMove.Between(sourceFiles, targetFiles);
        var rows = new List<SegmentRow>();
        foreach (var (row, line) in source.Rows.Zip(sourceLines))
        {
            if (line is null)
            {
                rows.Add(row);
                continue;
            }

            var moved = line with { Path = move.Apply(line.Path, targetFiles) };
            var id = targetIds.GetValueOrDefault(moved) ?? IdOfUnmatched(moved);
            rows.Add(row with { Segment = row.Segment with { Id = id } });
        }

        var distinctRows = rows.GroupBy(row => row.Segment.Id).Select(AddUp);
        return source with { Rows = [.. distinctRows], RowsFollowRecording = false };
    }

    /// <summary>Warns if the two reports' checkouts could as well be two folders of one program.</summary>
    public static IEnumerable<string> Warnings(SegmentTable source, SegmentTable target)
    {
        var sourceFiles = ReportedLine.ByFile(LinesOf(source));
        var move = CheckoutMove.Between(sourceFiles, ReportedLine.ByFile(LinesOf(target)));
        return move.Warnings(sourceFiles.Keys);
    }

    private static List<ReportedLine?> LinesOf(SegmentTable table) =>
        [.. table.Rows.Select(row => ReportedLine.Of(row.Segment))];

    // A relative path could be an ending in the target, so it is given a start that no ending has.
    private static string IdOfUnmatched(ReportedLine line) =>
        (line.Path.StartsWith('/') ? "" : "./") + line.Path + line.RestOfId;

    // A profile that an earlier version merged can list one line under two ids.
    private static SegmentRow AddUp(IEnumerable<SegmentRow> copies) =>
        copies.Aggregate((sum, row) => sum with { Count = sum.Count + row.Count, Rate = sum.Rate + row.Rate });
}
