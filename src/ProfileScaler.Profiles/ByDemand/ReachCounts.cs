namespace ProfileScaler.Profiles.ByDemand;

/// <summary>The reach of each segment of one build: how many demands entered it at least once.</summary>
/// <remarks>
/// Where one demand in N was followed, each stands for N in all three amounts. They can thus be added and subtracted,
/// even across processes that sampled at different rates. Work outside any demand adds at most 1 for each process.
/// </remarks>
/// <param name="Entered">For each segment, the demands that entered it.</param>
/// <param name="Demands">The demands that were followed to their end.</param>
/// <param name="Executions">The executions of all segments within those demands.</param>
/// <param name="Period">The largest N, which is 1 if no part was sampled.</param>
internal sealed record ReachCounts(long[] Entered, long Demands, long Executions, long Period = 1)
{
    /// <summary>
    /// The part of <see cref="Entered"/> that is for work outside demands, while that is known. It is not stored.
    /// </summary>
    private long[]? Outside { get; init; }

    /// <summary>The reach of counts that are all of one demand. It entered whatever ran.</summary>
    public static ReachCounts OfOneDemand(long[] counts) =>
        new(Array.ConvertAll(counts, count => Math.Min(count, 1)), Demands: 1, SumOf(counts));

    /// <summary>The sum of some counts. It stops at the largest <c>long</c>.</summary>
    public static long SumOf(IEnumerable<long> counts) => counts.Aggregate(0L, SumUpToLargest);

    public static ReachCounts None(int segments) => new(new long[segments], Demands: 0, Executions: 0);

    /// <summary>The fewest followed demands that an amount can stand for.</summary>
    public static long FewestDemandsIn(long amount, long period) => (amount / period) + (amount % period == 0 ? 0 : 1);

    /// <summary>Adds more demands. The result takes over this one's array, so drop this one.</summary>
    /// <exception cref="OverflowException">A sum passes 2^63.</exception>
    public ReachCounts Absorb(ReachCounts more)
    {
        for (var i = 0; i < Entered.Length; i++)
        {
            Entered[i] = checked(Entered[i] + more.Entered[i]);
        }

        var executions = SumUpToLargest(Executions, more.Executions);
        var outside =
            Outside is null || more.Outside is null
                ? Outside ?? more.Outside
                : [.. Outside.Zip(more.Outside, SumUpToLargest)];
        return new ReachCounts(Entered, checked(Demands + more.Demands), executions, Math.Max(Period, more.Period))
        {
            Outside = outside,
        };
    }

    /// <summary>What is left when a part is taken away. No amount goes below 0.</summary>
    public ReachCounts Minus(ReachCounts part) =>
        new(
            [.. Entered.Zip(part.Entered, (whole, taken) => Math.Max(0, whole - taken))],
            Math.Max(0, Demands - part.Demands),
            Math.Max(0, Executions - part.Executions),
            Period
        );

    /// <summary>Gives a reach of 1 to each segment that ran, and that no demand entered.</summary>
    public ReachCounts WithOutsideWork(long[] counts)
    {
        long[] outside = [.. Entered.Zip(counts, (entered, count) => entered == 0 && count > 0 ? 1L : 0)];
        return this with { Entered = [.. Entered.Zip(outside, SumUpToLargest)], Outside = outside };
    }

    /// <summary>
    /// The reach of demands alone. Only that can be subtracted from a later total, since a segment loses its 1 for
    /// outside work when a demand first enters it.
    /// </summary>
    public ReachCounts WithoutOutsideWork() =>
        Outside is null ? this : Minus(new ReachCounts(Outside, Demands: 0, Executions: 0));

    private static long SumUpToLargest(long sum, long more) => sum + Math.Min(more, long.MaxValue - sum);
}
