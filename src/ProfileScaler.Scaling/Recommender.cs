using ProfileScaler.Flow;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Reliability;
using ProfileScaler.Scaling.Comparing;
using ProfileScaler.Scaling.Recommending;

namespace ProfileScaler.Scaling;

/// <summary>Recommends a mix of tests that the user already has, and finds the code that they miss.</summary>
/// <remarks>
/// A candidate is a test or scenario that the user can run again with fresh inputs. With no budget or target, the
/// advice is the fair mix: shares of the runs under which no candidate, taken as the field profile, gives a scale
/// factor S above 1. With one, it is a whole number of extra runs for each candidate. The method is this project's own,
/// and docs/explanation/theory.md derives it. Each S that is reported is computed from the runs that are advised, so it
/// holds for them even if the search missed the best plan.
/// </remarks>
public static class Recommender
{
    /// <summary>Gives the fair mix, or with a budget or target, whole numbers of extra runs.</summary>
    /// <exception cref="BadInputException">
    /// The options do not go together, or a profile is of another program.
    /// </exception>
    public static Recommendation Recommend(RecommendationOptions options) =>
        Recommend(options, pair: null, recorded => new ProgramModel(recorded.Recording!, options.Flow));

    /// <summary>The same, with work that other analyses of these profiles do too.</summary>
    /// <param name="options">The profiles, and what to aim at.</param>
    /// <param name="pair">The options' test and field profiles, or null unless there are both.</param>
    /// <param name="modelOf">Gives a recorded profile's model, which no other thread may be using.</param>
    internal static Recommendation Recommend(
        RecommendationOptions options,
        ProfilePair? pair,
        Func<SegmentTable, ProgramModel> modelOf
    )
    {
        // Only the holes need the flow graph, so it is made while the mix is sought.
        var program = ProgramLookup.Start(options, modelOf);
        var scope = RecommendationScope.Of(options, pair);
        RequireUsableOptions(options, scope.Problem);

        var advice = Advise(options, scope.Problem, scope.Choice.Model);
        var withHoles = new HoleFinder(scope, options, program).AddTo(advice.Recommendation, advice.PlannedRuns);
        return withHoles with
        {
            Model = scope.Choice.Model,
            WhyNoReach = scope.Choice.WhyNoReach,
            Mix = scope.Choice.ReachIsKnown ? GroupCases(withHoles.Mix, scope.Problem.Candidates) : withHoles.Mix,
            Sweeps = scope.Sweeps,
            Matching = scope.Matching,
            Warnings = [.. scope.Warnings],
        };
    }

    private static void RequireUsableOptions(RecommendationOptions options, MixProblem problem)
    {
        if (options.Goals > 1)
        {
            throw new BadInputException("Give only one of --budget, --target-scale and --target-bound.");
        }

        if (options.TargetBound is not null && options.Faults is null)
        {
            throw new BadInputException("--target-bound needs --faults N, an estimate of the number of faults.");
        }

        var hasCandidates = problem.Candidates.Count > 0;
        if (options.Goals == 1 && !hasCandidates && options.ExcludedTests.Count > 0)
        {
            throw new BadInputException(
                "A budget or target needs something to run, and --exclude-test leaves nothing."
            );
        }

        if (options.Goals == 1 && !hasCandidates)
        {
            throw new BadInputException(
                "A budget or target needs something to run. Give --candidate, or record --test with 'test --per-test'."
            );
        }

        var untimed = problem.Candidates.Find(candidate => candidate.Seconds is null);
        if (options.Time is not null && untimed is not null)
        {
            throw new BadInputException(
                $"A budget in time needs each candidate's duration, and {untimed.Name} has none. "
                    + "Record it with 'run' or 'test', or give the budget in runs."
            );
        }

        // Advice on holes needs no candidates, so tests that made no demand stop only a mix that was asked for.
        var wantsMix = options.Goals > 0 || options.Candidates.Count > 0;
        if (wantsMix && hasCandidates && !problem.Reached.Contains(true))
        {
            throw new BadInputException("No candidate ran any code in scope. Record the candidates again.");
        }
    }

    private static Advice Advise(RecommendationOptions options, MixProblem problem, EvidenceModel model)
    {
        if (!problem.Reached.Contains(true))
        {
            var noMix = new Recommendation(options, Figure.Withheld("There are no candidates to mix."));
            return new Advice(noMix, PlannedRuns: []);
        }

        var toSolve = model == EvidenceModel.Reach ? AlikeSegments.Merge(problem) : problem;
        if (options.Goals == 0)
        {
            return new Advice(FairMix(options, problem, toSolve), PlannedRuns: []);
        }

        return PlanRuns(options, problem, toSolve);
    }

    private static Recommendation FairMix(RecommendationOptions options, MixProblem problem, MixProblem toSolve)
    {
        // Fairness is in rates per demand, so the budget to share out is one demand, and a run costs its demands.
        // The executions that the resulting fractions of runs make are then the mix's rates.
        double[] demandsPerRun = [.. problem.Candidates.Select(candidate => candidate.Demands)];
        var shares = BudgetShares.Best(FromScratch(toSolve), budget: 1, costs: demandsPerRun);
        double[] runs = [.. shares.Zip(demandsPerRun, (share, demands) => share / demands)];
        var testRates = FromScratch(problem).ExecutionsAfter(runs);
        return DescribeMix(options, problem, runs, testRates, runsAreWhole: false);
    }

    /// <summary>The fair mix depends on the candidates alone, so the tests and the field are set aside.</summary>
    private static MixProblem FromScratch(MixProblem problem) =>
        problem with
        {
            ExecutionsSoFar = new double[problem.ExecutionsSoFar.Length],
            DemandsSoFar = 0,
            FieldRates = null,
        };

    private static Advice PlanRuns(RecommendationOptions options, MixProblem problem, MixProblem toSolve)
    {
        var planner = new RunPlanner(options, problem, toSolve);
        var budget = planner.ChooseBudget();
        var runs = planner.RunsFor(budget.Amount);

        var mix = DescribeMix(options, problem, runs, problem.RatesAfter(runs), runsAreWhole: true);
        var recommendation = mix with
        {
            Before = planner.OutlookNow(),
            After = planner.OutlookAfter(runs),
            TargetOutOfReach = budget.MissesTarget,
        };
        return new Advice(recommendation, runs);
    }

    /// <summary>Lists each candidate's part of the runs, and the S that it gives against their test rates.</summary>
    private static Recommendation DescribeMix(
        RecommendationOptions options,
        MixProblem problem,
        double[] runs,
        double[] testRates,
        bool runsAreWhole
    )
    {
        var scales = problem.CandidateScales(testRates);
        var totalRuns = runs.Sum();
        var mix = new List<MixEntry>();
        foreach (var (index, candidate) in problem.Candidates.Index())
        {
            var weight = totalRuns > 0 ? runs[index] / totalRuns : 0;
            long? wholeRuns = runsAreWhole ? (long)runs[index] : null;
            mix.Add(new MixEntry(candidate.Name, weight, wholeRuns, scales[index]));
        }

        var worstScale = Figure.Of(scales.Max());
        return new Recommendation(options, worstScale) { Mix = [.. mix] };
    }

    /// <summary>Makes one entry of all the cases of a test that takes arguments.</summary>
    private static ImmutableArray<MixEntry> GroupCases(ImmutableArray<MixEntry> mix, List<Candidate> candidates)
    {
        var entries = ImmutableArray.CreateBuilder<MixEntry>();
        var methods = candidates
            .Zip(mix)
            .GroupBy(each => (each.First.Theory, Test: each.First.Theory ?? each.First.Name));
        foreach (var method in methods)
        {
            var cases = method.Select(each => each.Second).OrderByDescending(entry => entry.Weight).ToImmutableArray();
            var runs = cases[0].Runs is null ? null : cases.Sum(entry => entry.Runs);
            var weight = cases.Sum(entry => entry.Weight);
            var whole = new MixEntry(method.Key.Test, weight, runs, cases.Max(entry => entry.Scale));
            entries.Add(method.Key.Theory is null ? whole : whole with { Cases = cases });
        }

        return entries.ToImmutable();
    }

    /// <summary>A recommendation whose holes are still to be found.</summary>
    /// <param name="Recommendation">The mix, and the outlook if there is a budget or target.</param>
    /// <param name="PlannedRuns">The extra runs of each candidate. It is empty with no budget or target.</param>
    private sealed record Advice(Recommendation Recommendation, double[] PlannedRuns);
}
