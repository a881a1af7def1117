using System.Numerics;

namespace ProfileScaler.Reliability.Planning;

/// <summary>The optimum of "minimise the cost of h subject to Y h ≥ 1", as the least whole plan in its proportions.</summary>
/// <param name="Smallest">That plan, apart from any tests already done. Its total is N0.</param>
/// <param name="IsExact">Whether it meets the dual bound exactly, which proves it optimal.</param>
/// <param name="PerNMin">The solver's answer for an Nmin of 1.</param>
internal sealed record OptimalSplit(Allocation Smallest, bool IsExact, Relaxation PerNMin)
{
    /// <summary>H, the cost of each unit of Nmin.</summary>
    public Rational CostPerNMin => new(Smallest.Cost, Smallest.NMin);

    public static OptimalSplit Of(PlanningProblem problem)
    {
        var untested = problem with { Done = new long[problem.Done.Length] };
        var relaxed = Relaxation.Solve(untested, new PlanGoal(null, 1));
        var smallest = untested.Verify(Rational.Proportions(relaxed.Tests));
        bool Meets(PlanLimit limit) =>
            !limit.Price.IsZero && limit.Price * (Rational)smallest.NMin == limit.Yield * smallest.Cost;
        var limit = Meets(relaxed.Limit)
            ? relaxed.Limit
            : PlanLimit.From(untested, relaxed.Basis.ExactPrices(untested));
        return Meets(limit) ? new(smallest, true, relaxed with { Limit = limit }) : new(smallest, false, relaxed);
    }

    /// <summary>The linear optimum for a goal, when no tests are done.</summary>
    public Relaxation For(PlanGoal goal)
    {
        var nMin = goal.NMin ?? (goal.Budget!.Value / CostPerNMin).Value;
        return PerNMin with { Tests = [.. Smallest.Tests.Select(tests => tests * nMin / Smallest.NMin)], NMin = nMin };
    }

    /// <summary>The smallest plan times a factor, with each count rounded up.</summary>
    public long[] Times(Rational factor) =>
        [.. Smallest.Tests.Select(tests => (long)BigInteger.Min((factor * tests).Ceiling, long.MaxValue / 2))];
}
