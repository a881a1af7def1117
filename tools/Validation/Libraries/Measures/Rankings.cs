namespace Validation.Libraries.Measures;

/// <summary>How many of the escaped failures lie in the segments that a ranking puts first.</summary>
internal static class Rankings
{
    /// <summary>Each ranking's score for a segment. The highest comes first.</summary>
    public static readonly (string Name, Func<RankedSegment, double> Score)[] All =
    [
        ("Reach", segment => segment.ReachContribution),
        ("Executions", segment => segment.Contribution),
        ("Untested first", segment => segment.TestReach == 0 ? 1 : 0),
        ("Fewest tests first", segment => -segment.TestReach),
        ("At random", _ => 0),
    ];

    /// <summary>
    /// The share of the escaped failures in the top share of the segments. Ties are broken at random.
    /// </summary>
    public static double ShareInTop(Evidence evidence, Func<RankedSegment, double> score, double top)
    {
        double[] scores = [.. evidence.Reached.Select(segment => score(evidence.Comparison.Segments[segment]))];
        double ChanceInTop(FaultOutcome fault)
        {
            double own = score(evidence.SegmentOf(fault));
            double placesLeft = top * scores.Length - scores.Count(other => other > own);
            return Math.Clamp(placesLeft / scores.Count(other => other == own), 0, 1);
        }

        FaultOutcome[] escaped = evidence.Escaped();
        return escaped.Sum(fault => fault.FailedFiles.Length * ChanceInTop(fault))
            / escaped.Sum(fault => fault.FailedFiles.Length);
    }
}
