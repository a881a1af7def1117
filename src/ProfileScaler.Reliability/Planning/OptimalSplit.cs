using System.Numerics;
using ProfileScaler.Reliability.Systems;

namespace ProfileScaler.Reliability.Planning;

/// <summary>
/// The best proportions in which to divide tests among the components of a system that has had none. They are those of
/// the cheapest fractional plan that gives every minimal cutset at least one test (Bishop and Povyakalo, 2022).
/// </summary>
/// <param name="Smallest">The smallest plan in whole tests with those proportions. Its total is called N0.</param>
/// <param name="IsExact">Whether that plan meets a <see cref="PlanLimit"/> exactly, which proves it optimal.</param>
/// <param name="PerNMin">The solver's answer for an Nmin of 1.</param>
internal sealed record OptimalSplit(Allocation Smallest, bool IsExact, Relaxation PerNMin)
{
    /// <summary>H, the cost of each unit of Nmin.</summary>
    public Rational CostPerNMin => new(Smallest.Cost, Smallest.NMin);

    /// <summary>Finds the split of a system, leaving out any tests that it has had.</summary>
    public static OptimalSplit Of(PlanningProblem problem)
    {
        var untested = problem with { TestsDone = new long[problem.ComponentCount] };
        var relaxed = LinearProgram.Solve(untested, PlanGoal.Reaching(nMin: 1));
        var smallest = untested.Verify(WholeProportions.Of(relaxed.Tests));
        if (ProvesOptimal(relaxed.Limit, smallest))
        {
            return new OptimalSplit(smallest, IsExact: true, relaxed);
        }

        // The solver's prices may have been too rough for a proof, so they are worked out again exactly.
        var exactLimit = PlanLimit.From(untested, relaxed.Basis.ExactPrices(untested));
        if (ProvesOptimal(exactLimit, smallest))
        {
            return new OptimalSplit(smallest, IsExact: true, relaxed with { Limit = exactLimit });
        }

        return new OptimalSplit(smallest, IsExact: false, relaxed);
    }

    /// <summary>The best fractional plan for a goal, when no tests are done.</summary>
    public Relaxation ScaledTo(PlanGoal goal)
    {
        var budget = goal.Budget;
        var nMin = budget is null ? goal.RequiredNMin : (budget.Value / CostPerNMin).Value;
        var scaledTests = Array.ConvertAll(Smallest.Tests, tests => tests * nMin / Smallest.NMin);
        return PerNMin with { Tests = scaledTests, NMin = nMin };
    }

    /// <summary>The smallest plan times a factor, with each count rounded up.</summary>
    public long[] Times(Rational factor)
    {
        long Scale(long tests)
        {
            var roundedUp = (factor * tests).Ceiling;
            return (long)BigInteger.Min(roundedUp, Weights.Ceiling);
        }

        return Array.ConvertAll(Smallest.Tests, Scale);
    }

    /// <summary>With no tests done, a limit is Price · Nmin ≤ Yield · cost. No plan beats one with equality.</summary>
    private static bool ProvesOptimal(PlanLimit limit, Allocation plan)
    {
        if (limit.Price.IsZero)
        {
            return false;
        }

        Rational worthReached = limit.Price * plan.NMin;
        var mostWorth = limit.Yield * plan.Cost;
        return worthReached == mostWorth;
    }
}
