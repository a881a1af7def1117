using ProfileScaler.Input;
using ProfileScaler.Reliability;

namespace ProfileScaler.Scaling.Recommending;

/// <summary>
/// Turns the user's budget or target into whole runs of each candidate, and says where those would leave the evidence.
/// </summary>
/// <param name="options">The user's options, with exactly one budget or target.</param>
/// <param name="problem">The tests so far, and at least one candidate.</param>
/// <param name="toSolve">A problem that has the same objective, and may be smaller.</param>
internal sealed class RunPlanner(RecommendationOptions options, MixProblem problem, MixProblem toSolve)
{
    /// <summary>No run is taken to be quicker than this, so that a clock's resolution cannot make one free.</summary>
    private const double QuickestSeconds = 1e-7;

    /// <summary>What one run of each candidate takes of the budget.</summary>
    private readonly double[] costs = [.. problem.Candidates.Select(candidate => CostOfRun(candidate, options))];

    /// <summary>The budget that the user gave, or the fewest runs that reach the user's target.</summary>
    public Budget ChooseBudget()
    {
        if (options.Runs is not null)
        {
            return new Budget(options.Runs.Value);
        }

        if (options.Time is not null)
        {
            return new Budget(options.Time.Value.TotalSeconds);
        }

        // With no tests so far there are no figures until at least one run is made.
        var leastRuns = problem.DemandsSoFar > 0 ? 0 : 1;
        if (options.TargetScale is not null)
        {
            return FewestRuns.For(ScaleFactorFor, options.TargetScale.Value, leastRuns);
        }

        return FewestRuns.For(UncappedBoundFor, options.TargetBound!.Value, leastRuns);
    }

    /// <summary>The whole runs of each candidate that make the best use of a budget.</summary>
    public double[] RunsFor(double budget) => budget > 0 ? WholeRuns.Plan(toSolve, budget, costs) : NoRuns();

    /// <summary>The state of the evidence with no extra runs, or null if nothing has been tested.</summary>
    public Outlook? OutlookNow() => problem.DemandsSoFar > 0 ? OutlookAfter(NoRuns()) : null;

    /// <summary>The state of the evidence after these extra runs.</summary>
    /// <exception cref="BadInputException">There would still be no tests at all.</exception>
    public Outlook OutlookAfter(double[] runs)
    {
        var demands = problem.DemandsAfter(runs);
        var hasEvidence = demands > 0;
        if (!hasEvidence)
        {
            throw new BadInputException(
                "The budget allows no run that adds evidence. Give a larger one, or other candidates."
            );
        }

        var scaleFactor = problem.ScaleFactor(problem.RatesAfter(runs));
        double? bound = null;
        if (options.Faults is not null)
        {
            bound = GrowthBound.FailureProbability(options.Faults.Value, demands, scaleFactor);
        }

        return new Outlook(demands, scaleFactor, bound);
    }

    private static double CostOfRun(Candidate candidate, RecommendationOptions options) =>
        options.Time is null ? 1 : Math.Max(QuickestSeconds, candidate.Seconds!.Value);

    private double[] NoRuns() => new double[costs.Length];

    private double ScaleFactorFor(long budget) => OutlookAfter(RunsFor(budget)).ScaleFactor;

    /// <summary>The rescaled bound without its cap at 1, so that a search sees progress above 1 too.</summary>
    private double UncappedBoundFor(long budget) => OutlookAfter(RunsFor(budget)).BoundPerFault * options.Faults!.Value;
}
