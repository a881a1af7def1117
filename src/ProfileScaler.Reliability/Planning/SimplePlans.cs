using System.Numerics;

namespace ProfileScaler.Reliability.Planning;

/// <summary>The plans that need no optimiser: even, and Bishop and Povyakalo's single and balanced shortest paths.</summary>
internal static class SimplePlans
{
    /// <summary>The proportions of each plan. The balanced one has none where shortest paths cannot be counted.</summary>
    public static IEnumerable<(SystemPlanKind Kind, BigInteger[]? Shares)> Shares(PlanningProblem problem)
    {
        var (path, pathsThrough) = problem.Search.ShortestPaths();
        var onPath = new BigInteger[problem.Costs.Length];
        Array.ForEach(path, component => onPath[component] = 1);
        return
        [
            (SystemPlanKind.Even, [.. problem.Costs.Select(_ => BigInteger.One)]),
            (SystemPlanKind.SinglePath, onPath),
            (SystemPlanKind.Balanced, pathsThrough),
        ];
    }

    /// <summary>Divides a budget in the given proportions, with each count rounded down.</summary>
    public static long[] Divide(BigInteger budget, BigInteger[] shares, long[] costs)
    {
        var cost = shares.Zip(costs).Aggregate(BigInteger.Zero, (sum, entry) => sum + (entry.First * entry.Second));
        return [.. shares.Select(share => (long)BigInteger.Min(budget * share / cost, long.MaxValue / 2))];
    }
}
