using System.Diagnostics;
using System.Numerics;
using Google.OrTools.LinearSolver;
using ProfileScaler.Reliability.Systems;

namespace ProfileScaler.Reliability.Planning;

/// <summary>
/// Improves a whole plan until it meets the limit or time runs out. The unknowns are changes to the rounded-down linear optimum,
/// which keeps the solver's numbers small whatever the budget.
/// </summary>
internal sealed class IntegerSearch(PlanningProblem problem, PlanGoal goal, Relaxation relaxed, TimeSpan timeLimit)
{
    // How far below the linear optimum a count may go. Narrow searches are quick and mostly enough; only the last can tighten the limit.
    private static readonly long[] Reaches = [0, 3, long.MaxValue];

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly long centreLevel = goal.NMin
        ?? (long)BigInteger.Min(relaxed.Limit.For(goal), (long)(relaxed.NMin + 1));

    private long MillisecondsLeft => (long)(timeLimit - clock.Elapsed).TotalMilliseconds;

    /// <summary>The best plan found, and the most Nmin or the least cost that any plan could have.</summary>
    public (Allocation Best, BigInteger Limit) Improve(Allocation best)
    {
        var limit = relaxed.Limit.For(goal);
        var shrink = relaxed.NMin > centreLevel ? centreLevel / relaxed.NMin : 1;
        long[] centre = [.. relaxed.Tests.Select(tests => (long)Math.Floor((tests * shrink) + 1e-6))];
        best = goal.BestOf(
            best,
            problem.Verify([.. relaxed.Tests.Select(tests => (long)Math.Ceiling((tests * shrink) - 1e-6))])
        );
        foreach (var reach in Reaches.TakeWhile(_ => Score(best) != limit && MillisecondsLeft > 0))
        {
            (best, var isSettled) = Search(centre, reach, best, limit);
            limit = isSettled && reach == long.MaxValue ? Score(best) : limit;
        }

        return (best, limit);
    }

    private BigInteger Score(Allocation plan) => goal.Budget is null ? plan.Cost : plan.NMin;

    // Settled means that no better plan lies within reach.
    private (Allocation Best, bool IsSettled) Search(long[] centre, long reach, Allocation best, BigInteger limit)
    {
        using var solver = Solver.CreateSolver("SCIP");
        solver.SetSolverSpecificParametersAsString(
            "misc/catchctrlc = FALSE\nseparating/maxroundsroot = 5\npresolving/maxrestarts = 0"
        );
        using var exactly = new MPSolverParameters();
        exactly.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        var changes = Array.ConvertAll(centre, tests =>
            solver.MakeIntVar(-Math.Min(reach, tests), double.PositiveInfinity, "")
        );
        var level = goal.Budget is null
            ? solver.MakeIntVar(0, 0, "")
            : solver.MakeIntVar(best.NMin + 1 - centreLevel, (double)(limit - centreLevel), "");
        solver.Aim(
            changes,
            [.. problem.Costs.Select(cost => (double)cost)],
            level,
            (double?)(goal.Budget - problem.CostOf(centre))
        );

        var atCentre = problem.WithDone(centre);
        for (var rows = 0; rows < problem.Pool.Cutsets.Count && MillisecondsLeft > 0; )
        {
            for (; rows < problem.Pool.Cutsets.Count; rows++)
            {
                solver.Cover(
                    problem.Pool.Cutsets[rows],
                    changes,
                    level,
                    Weights.Of(problem.Pool.Cutsets[rows], atCentre) - centreLevel
                );
            }

            solver.SetTimeLimit(Math.Max(1, MillisecondsLeft));
            var status = solver.Solve(exactly);
            if (status is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
            {
                return (best, status == Solver.ResultStatus.INFEASIBLE);
            }

            var claimed = centreLevel + (long)Math.Round(level.SolutionValue());
            var plan = problem.Verify([
                .. centre.Zip(changes, (tests, change) =>
                    Math.Max(0, tests + (long)Math.Round(change.SolutionValue()))
                ),
            ]);
            best = goal.BestOf(best, plan);
            if (plan.NMin >= claimed || (goal.Budget is null && plan.Cost >= best.Cost))
            {
                return (best, status == Solver.ResultStatus.OPTIMAL && (goal.Budget is null || goal.Admits(plan)));
            }

            problem.Pool.AddShortOf(claimed, [.. problem.WithDone(plan.Tests).Select(tests => (double)tests)]);
        }

        return (best, false);
    }
}
