using ProfileScaler.Input;
using ProfileScaler.Reliability;
using ProfileScaler.Scaling.Recommending;

namespace ProfileScaler.Scaling;

/// <summary>Recommends a mix of tests that the user already has, and finds the code that they miss.</summary>
public static class Recommender
{
    /// <summary>No run is taken to be quicker than this, so that a clock's resolution cannot make one free.</summary>
    private const double QuickestSeconds = 1e-7;

    /// <summary>Gives the fair mix, or with a budget or target, whole numbers of extra runs.</summary>
    /// <exception cref="BadInputException">The options do not go together, or a profile is of another program.</exception>
    public static Recommendation Recommend(RecommendationOptions options)
    {
        var scope = new RecommendationScope(options);
        var problem = scope.Problem;
        Check(options, problem);
        var (result, runs) =
            problem.Candidates.Count == 0
                ? (new Recommendation(options, Figure.Withheld("There are no candidates to mix.")), [])
            : options.Goals == 0 ? (FairMix(options, problem), [])
            : Plan(options, problem);
        return result with
        {
            Holes = new HoleFinder(scope, options).Find(runs),
            Matching = scope.Matching,
            Warnings = [.. scope.Warnings],
        };
    }

    private static void Check(RecommendationOptions options, MixProblem problem)
    {
        var complaint = options switch
        {
            { Goals: > 1 } => "Give only one of --budget, --target-scale and --target-bound.",
            { TargetBound: not null, Faults: null } =>
                "--target-bound needs --faults N, an estimate of the number of faults.",
            { Goals: 1 } when problem.Candidates.Count == 0 =>
                "A budget or target needs something to run. Give --candidate, or record --test with 'test --per-test'.",
            { Time: not null } when problem.Candidates.Find(candidate => candidate.Seconds is null) is { } untimed =>
                $"A budget in time needs each candidate's duration, and {untimed.Name} has none. Record it with 'run' or 'test', or give the budget in runs.",
            _ when problem.Candidates.Count > 0 && !problem.Reached.Contains(true) =>
                "No candidate ran any code in scope. Record the candidates again.",
            _ => null,
        };
        if (complaint is not null)
        {
            throw new BadInputException(complaint);
        }
    }

    private static Recommendation FairMix(RecommendationOptions options, MixProblem problem)
    {
        // Fairness is in rates per demand, so it is demands that are shared out.
        var fresh = problem with { Done = new double[problem.Done.Length], Demands = 0, FieldRates = null };
        double[] demands = [.. problem.Candidates.Select(candidate => candidate.Demands)];
        double[] runs = [.. fresh.Shares(1, demands).Zip(demands, (share, perRun) => share / perRun)];
        return Describe(options, problem, runs, fresh.ExecutionsAfter(runs), whole: false);
    }

    private static (Recommendation, double[]) Plan(RecommendationOptions options, MixProblem problem)
    {
        double[] costs =
        [
            .. problem.Candidates.Select(candidate =>
                options.Time is null ? 1 : Math.Max(QuickestSeconds, candidate.Seconds!.Value)
            ),
        ];
        double[] RunsFor(double budget) =>
            budget > 0 ? WholeRuns.Plan(problem, budget, costs) : new double[costs.Length];
        Outlook OutlookAfter(double[] runs)
        {
            var (demands, scale) = (problem.DemandsAfter(runs), problem.ScaleFactor(problem.RatesAfter(runs)));
            return demands > 0
                ? new Outlook(
                    demands,
                    scale,
                    options.Faults is { } faults ? GrowthBound.FailureProbability(faults, demands, scale) : null
                )
                : throw new BadInputException(
                    "The budget allows no run that adds evidence. Give a larger one, or other candidates."
                );
        }

        double Aim(long budget) =>
            OutlookAfter(RunsFor(budget)) is var after && options.TargetScale is null
                ? after.BoundPerFault * options.Faults!.Value
                : after.ScaleFactor;
        var (fewest, reached) = (options.TargetScale ?? options.TargetBound) is { } target
            ? FewestRuns.For(Aim, target, least: problem.Demands > 0 ? 0 : 1)
            : (0, true);
        var plan = RunsFor(options.Runs ?? options.Time?.TotalSeconds ?? fewest);
        return (
            Describe(options, problem, plan, problem.RatesAfter(plan), whole: true) with
            {
                Before = problem.Demands > 0 ? OutlookAfter(new double[costs.Length]) : null,
                After = OutlookAfter(plan),
                TargetOutOfReach = !reached,
            },
            plan
        );
    }

    private static Recommendation Describe(
        RecommendationOptions options,
        MixProblem problem,
        double[] runs,
        double[] rates,
        bool whole
    )
    {
        var (scales, total) = (problem.CandidateScales(rates), runs.Sum());
        return new Recommendation(options, Figure.Of(scales.Max()))
        {
            Mix =
            [
                .. problem.Candidates.Select(
                    (candidate, index) =>
                        new MixEntry(
                            candidate.Name,
                            total > 0 ? runs[index] / total : 0,
                            whole ? (long)runs[index] : null,
                            scales[index]
                        )
                ),
            ],
        };
    }
}
