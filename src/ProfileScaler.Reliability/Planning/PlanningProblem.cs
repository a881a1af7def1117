using System.Numerics;
using ProfileScaler.Reliability.Systems;

namespace ProfileScaler.Reliability.Planning;

/// <summary>A whole number of further tests for each component, with its cost and its verified Nmin.</summary>
internal sealed record Allocation(long[] Tests, BigInteger Cost, long NMin);

/// <summary>The most Nmin for a budget, or the least cost for an Nmin. Exactly one of the two is given.</summary>
internal sealed record PlanGoal(BigInteger? Budget, long? NMin)
{
    public bool Admits(Allocation plan) => Budget is { } budget ? plan.Cost <= budget : plan.NMin >= NMin;

    public Allocation BestOf(params IEnumerable<Allocation> plans) =>
        plans
            .Where(Admits)
            .MinBy(plan =>
                Budget is null
                    ? (plan.Cost, -plan.NMin)
                    : (-(BigInteger)plan.NMin, (long)BigInteger.Min(plan.Cost, long.MaxValue))
            )!;
}

/// <summary>A system, the tests that it has had, and the cost of another test of each component, in whole units.</summary>
internal sealed record PlanningProblem(CutsetSearch Search, CutsetPool Pool, long[] Done, long[] Costs)
{
    public long[] WithDone(long[] tests) => [.. tests.Zip(Done, Weights.Add)];

    public BigInteger CostOf(long[] tests) =>
        tests.Zip(Costs).Aggregate(BigInteger.Zero, (sum, entry) => sum + ((BigInteger)entry.First * entry.Second));

    /// <summary>Every Nmin that is reported comes from here, and so from the exact search.</summary>
    public Allocation Verify(long[] tests)
    {
        var total = WithDone(tests);
        return new(tests, CostOf(tests), Pool.LeastWeight(total));
    }
}
