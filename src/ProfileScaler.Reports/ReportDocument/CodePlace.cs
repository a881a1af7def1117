namespace ProfileScaler.Reports.ReportDocument;

/// <summary>The segments that begin on one source line, or one segment that has no line.</summary>
/// <param name="Main">The segment with the greatest share, whose rates stand for the whole place.</param>
/// <param name="Share">The shares of all its segments together.</param>
internal sealed record CodePlace(CodeRow Main, double Share)
{
    /// <summary>Makes one place of one or more segments. Of equal shares, the most tested is the main one.</summary>
    public static CodePlace Of(IEnumerable<CodeRow> rows)
    {
        var main = rows.MaxBy(row => (row.Share, row.TestRate))!;
        return new CodePlace(main, rows.Sum(row => row.Share));
    }
}
