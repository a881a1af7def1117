namespace ProfileScaler.Profiles.ByDemand;

/// <summary>
/// The reach of one version of one method, over all the builds that have it. See docs/explanation/theory.md.
/// </summary>
/// <remarks>
/// A test profile's reach must err low, and a field profile's high. So there are two figures, which agree when every
/// demand was followed to its end.
/// </remarks>
/// <param name="Copies">Its segments' part of <see cref="ReachCounts.Entered"/> in each of those builds.</param>
/// <param name="Followed">How many of the method's demands were followed, each standing for its N.</param>
/// <param name="Period">The largest N.</param>
/// <param name="ShareDemands">Whether the builds served the same demands side by side.</param>
internal sealed record MethodReach(List<ArraySegment<long>> Copies, double Followed, long Period, bool ShareDemands)
{
    /// <summary>r(j): the demands that are known to have entered a segment.</summary>
    public long Known(int segment, long count, double demands)
    {
        // One demand may have entered the segment in two builds.
        var entered = ShareDemands ? Copies.Max(copy => copy[segment]) : Total(segment);
        var followedDemands = ReachCounts.FewestDemandsIn(entered, Period);
        var possible = Math.Min(count, Math.Max(1, (long)demands));
        return Math.Clamp(followedDemands, Math.Min(count, 1), possible);
    }

    /// <summary>p(j): the share of the demands that enter a segment, erring high.</summary>
    public double Share(int segment, long count, double demands)
    {
        var entered = Total(segment);
        var ifEachExecutionIsAnotherDemand = Math.Min(1, count / demands);
        if (Period > 1)
        {
            return entered > 0 && count > 0 ? Math.Min(1, entered / Followed) : ifEachExecutionIsAnotherDemand;
        }

        // A demand that has not ended may have entered any segment that ran.
        var unfinished = Math.Max(0, demands - Followed);
        return Math.Min(Math.Max(1, entered + unfinished) / demands, ifEachExecutionIsAnotherDemand);
    }

    private long Total(int segment) => ReachCounts.SumOf(Copies.Select(copy => copy[segment]));
}
