namespace ProfileScaler.Scaling.Picking;

/// <summary>Chooses, one at a time, the demand whose becoming a test most lowers the bound by reach.</summary>
/// <remarks>
/// The bound is proportional to Σ w(j)/r(j), where w(j) is segment j's share of the length times the share of field
/// demands that enter it, and r(j) is the tests that do, or 1/e if none does. A new test adds 1 to r(j) for each
/// segment that it enters. Each further test of a segment gains less than the one before, so the first k choices
/// gain at least 1 − 1/e of what the best k could, as for any submodular gain. For the same reason a gain that
/// was computed earlier is an upper bound, and only the demand at the head of the queue need be looked at again.
/// </remarks>
internal sealed class GreedyPicks
{
    private readonly double[] weights;
    private readonly double[] reach;
    private readonly IReadOnlyList<int[]> demands;
    private readonly PriorityQueue<int, (double Loss, int Demand)> queue = new();

    /// <param name="weights">w(j) for each segment.</param>
    /// <param name="reach">r(j) for each segment, which is 0 if no test entered it.</param>
    /// <param name="demands">For each demand, the segments that it would test.</param>
    public GreedyPicks(double[] weights, double[] reach, IReadOnlyList<int[]> demands)
    {
        this.weights = weights;
        this.reach = [.. reach];
        this.demands = demands;
        for (var demand = 0; demand < demands.Count; demand++)
        {
            queue.Enqueue(demand, PriorityOf(demand));
        }
    }

    /// <summary>Σ w(j)/r(j), with the demands that have been added so far.</summary>
    public double Sum => weights.Zip(reach, Term).Sum();

    public bool IsUntested(int segment) => reach[segment] == 0;

    /// <summary>How much one more test of a segment would lower the sum.</summary>
    public double GainAt(int segment) =>
        Term(weights[segment], reach[segment]) - Term(weights[segment], reach[segment] + 1);

    /// <summary>
    /// Takes the best demand out of the queue. The result is null if none is left that gains anything.
    /// </summary>
    public int? TakeBest()
    {
        while (queue.TryDequeue(out var demand, out var earlier))
        {
            var now = PriorityOf(demand);
            if (now == earlier)
            {
                return now.Loss < 0 ? demand : null;
            }

            queue.Enqueue(demand, now);
        }

        return null;
    }

    /// <summary>Counts a demand as one more test.</summary>
    public void Add(int demand)
    {
        foreach (var segment in demands[demand])
        {
            reach[segment]++;
        }
    }

    private static double Term(double weight, double reach) => reach > 0 ? weight / reach : weight * Math.E;

    // The queue gives its least item first. Of equal gains, that is the earliest demand.
    private (double Loss, int Demand) PriorityOf(int demand) => (-demands[demand].Sum(GainAt), demand);
}
