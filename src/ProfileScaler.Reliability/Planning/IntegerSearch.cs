using System.Diagnostics;
using System.Numerics;
using Google.OrTools.LinearSolver;

namespace ProfileScaler.Reliability.Planning;

/// <summary>
/// Improves a plan in whole tests, until no plan could be better or time runs out. It solves integer programs around
/// the "centre", which is the best fractional plan rounded down. Each plan that the solver proposes is verified, and
/// kept only if it is really better, so stopping at any point leaves a valid plan. The method is the project's own.
/// </summary>
internal sealed class IntegerSearch
{
    /// <summary>A fractional count this close to a whole number differs from it by the solver's error alone.</summary>
    private const double RoundingTolerance = 1e-6;

    private const long UnlimitedReach = long.MaxValue;

    /// <summary>
    /// How far below the centre a component's tests may go, in each search in turn. Narrow searches are quick and
    /// mostly enough, but only the unlimited one can prove that no better plan exists.
    /// </summary>
    private static readonly long[] Reaches = [0, 3, UnlimitedReach];

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly PlanningProblem problem;
    private readonly PlanGoal goal;
    private readonly TimeSpan timeLimit;

    /// <summary>The most Nmin, or the least cost, that the linear program allows any plan.</summary>
    private readonly BigInteger bestPossibleScore;

    /// <summary>The Nmin from which the solver's level is measured.</summary>
    private readonly long centreLevel;

    /// <summary>The best fractional plan, scaled down to <see cref="centreLevel"/> if it goes beyond that.</summary>
    private readonly double[] fractionalTests;

    public IntegerSearch(PlanningProblem problem, PlanGoal goal, Relaxation relaxed, TimeSpan timeLimit)
    {
        this.problem = problem;
        this.goal = goal;
        this.timeLimit = timeLimit;
        bestPossibleScore = relaxed.Limit.BestPossibleScore(goal);
        if (goal.HasBudget)
        {
            var justAboveFractionalNMin = (long)(relaxed.NMin + 1);
            centreLevel = (long)BigInteger.Min(bestPossibleScore, justAboveFractionalNMin);
        }
        else
        {
            centreLevel = goal.RequiredNMin;
        }

        var scale = relaxed.NMin > centreLevel ? centreLevel / relaxed.NMin : 1;
        fractionalTests = Array.ConvertAll(relaxed.Tests, tests => tests * scale);
    }

    private long MillisecondsLeft => (long)(timeLimit - clock.Elapsed).TotalMilliseconds;

    /// <summary>The best plan found, and the most Nmin or the least cost that any plan could have.</summary>
    /// <param name="start">A plan that meets the goal.</param>
    public (Allocation Best, BigInteger BestPossibleScore) Improve(Allocation start)
    {
        var centre = Array.ConvertAll(fractionalTests, tests => (long)Math.Floor(tests + RoundingTolerance));
        var roundedUp = Array.ConvertAll(fractionalTests, tests => (long)Math.Ceiling(tests - RoundingTolerance));
        var roundedUpPlan = problem.Verify(roundedUp);
        var best = goal.BestOf(start, roundedUpPlan);
        foreach (var reach in Reaches)
        {
            if (goal.ScoreOf(best) == bestPossibleScore || MillisecondsLeft <= 0)
            {
                break;
            }

            var outcome = SearchWithin(reach, centre, best);
            best = outcome.Best;
            if (outcome.IsBestWithinReach && reach == UnlimitedReach)
            {
                return (best, goal.ScoreOf(best));
            }
        }

        return (best, bestPossibleScore);
    }

    /// <summary>
    /// The program knows only the pool's cutsets, so a proposal may fall short on another. That cutset then joins the
    /// pool, and the program is solved again.
    /// </summary>
    private Outcome SearchWithin(long reach, long[] centre, Allocation best)
    {
        using var program = new IntegerProgram(problem, centre, centreLevel, reach);
        if (goal.Budget is { } budget)
        {
            program.MaximiseLevel(budget, lowest: best.NMin + 1, highest: bestPossibleScore);
        }
        else
        {
            program.MinimiseCost();
        }

        while (program.LacksCutsets && MillisecondsLeft > 0)
        {
            program.AddNewCutsets();
            var status = program.Solve(Math.Max(1, MillisecondsLeft));
            if (status is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
            {
                return new Outcome(best, IsBestWithinReach: status == Solver.ResultStatus.INFEASIBLE);
            }

            var claimedNMin = program.SolvedLevel();
            var proposal = problem.Verify(program.SolvedTests());
            best = goal.BestOf(best, proposal);

            // More cutsets can only raise the least cost, so they are of no use once a proposal saves nothing.
            var isClaimTrue = proposal.NMin >= claimedNMin;
            var savesNothing = !goal.HasBudget && proposal.Cost >= best.Cost;
            if (isClaimTrue || savesNothing)
            {
                // The solver's tolerances can let a proposal exceed the budget, and then it proves nothing.
                var breaksBudget = goal.HasBudget && !goal.IsMetBy(proposal);
                return new Outcome(best, IsBestWithinReach: status == Solver.ResultStatus.OPTIMAL && !breaksBudget);
            }

            var totals = Array.ConvertAll(problem.TotalsAfter(proposal.Tests), tests => (double)tests);
            problem.Pool.AddShortOf(claimedNMin, totals);
        }

        return new Outcome(best, IsBestWithinReach: false);
    }

    /// <summary>The best plan after a search, and whether the search proved that none within reach is better.</summary>
    private readonly record struct Outcome(Allocation Best, bool IsBestWithinReach);
}
