using System.Numerics;
using ProfileScaler.Reliability.Systems;

namespace ProfileScaler.Reliability.Planning;

/// <summary>A system for which tests are to be planned.</summary>
/// <param name="Search">The exact search of its cutsets.</param>
/// <param name="Pool">The cutsets that have been met so far.</param>
/// <param name="TestsDone">The tests that each component has had.</param>
/// <param name="Costs">The cost of another test of each component, in the units of <see cref="WholeCosts"/>.</param>
internal sealed record PlanningProblem(CutsetSearch Search, CutsetPool Pool, long[] TestsDone, long[] Costs)
{
    public int ComponentCount => Costs.Length;

    /// <summary>The tests that each component would have in all, after some further ones.</summary>
    public long[] TotalsAfter(long[] furtherTests) => [.. furtherTests.Zip(TestsDone, Weights.Add)];

    public BigInteger CostOf(long[] tests)
    {
        var cost = BigInteger.Zero;
        for (var component = 0; component < ComponentCount; component++)
        {
            cost += (BigInteger)tests[component] * Costs[component];
        }

        return cost;
    }

    /// <summary>
    /// Works out a plan's cost and Nmin, and adds its least tested cutset to the pool.
    /// Every Nmin that is reported comes from here, and so from the exact search and not from a solver.
    /// </summary>
    public Allocation Verify(long[] furtherTests)
    {
        var totals = TotalsAfter(furtherTests);
        var weakestCutset = Search.Lightest(totals);
        Pool.Add(weakestCutset);
        return new Allocation(furtherTests, CostOf(furtherTests), NMin: Weights.Of(weakestCutset, totals));
    }
}
