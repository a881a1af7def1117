using ProfileScaler.Reliability;

namespace ProfileScaler.Scaling.Worst;

/// <summary>
/// Bounds the scale factor by reach under any use: Sr ≤ Σ (L(j)/L) · min(1, qmax(j))/p(j). No segment is entered by
/// more than all the demands, so the bound is finite whatever repeats. The formula is the project's own.
/// </summary>
internal static class WorstReach
{
    public static WorstCase AddTo(WorstCase worst, ReachEvidence reach)
    {
        var totalLength = worst.Test.Rows.Sum(row => row.DeployedLength);
        var segments = worst.Segments.Select(row => WithTerm(row, reach, totalLength)).ToImmutableArray();
        return worst with
        {
            Segments = segments,
            ReachBound = Figure.Of(segments.Sum(row => row.ReachContribution!.Value)),
        };
    }

    private static BoundedSegment WithTerm(BoundedSegment row, ReachEvidence reach, double totalLength)
    {
        var segment = row.Segment;
        var mostReach = Math.Min(1, row.MaxRate ?? 1);

        // A term that is 0 in any case is not computed, since its test share could need a T that is unknown.
        var canAdd = segment.Length > 0 && mostReach > 0;
        var term = canAdd ? segment.Length / totalLength * mostReach / reach.EffectiveShare(segment.Id) : 0;
        return row with { TestReach = reach.Reach(segment.Id), ReachContribution = term };
    }
}
