using ProfileScaler.Flow;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Doubting;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.ProfileViews;
using ProfileScaler.Scaling;
using ProfileScaler.Scaling.Changes;
using ProfileScaler.Scaling.Comparing;
using ProfileScaler.Scaling.Picking;
using ProfileScaler.Scaling.Recommending;

namespace ProfileScaler.Reports.ReportDocument;

/// <summary>The results of every analysis that a report's inputs allow. One that they do not allow is null.</summary>
/// <param name="Inputs">What the report is about.</param>
/// <param name="Comparison">The tests against the field profile.</param>
/// <param name="Worst">The tests against any use.</param>
/// <param name="Fair">The fair test profile.</param>
/// <param name="Advice">What to test next.</param>
/// <param name="Results">The results that the user saved from other commands.</param>
internal sealed record Findings(
    ReportInputs Inputs,
    Comparison? Comparison,
    WorstCase? Worst,
    FairProfile? Fair,
    Recommendation? Advice,
    List<SavedResult> Results
)
{
    public RecommendationOptions Options => Inputs.Analysis;

    /// <summary>The test profile, or null if the report holds only saved results.</summary>
    public SegmentTable? Test => Options.Test;

    /// <summary>The field demands that would make the best new tests, if the profiles allow any to be picked.</summary>
    public Picks? Picks { get; private init; }

    /// <summary>What the tested build changes beside its target branch, if that was given.</summary>
    public Change? Change { get; private init; }

    /// <summary>How each of the user's gates turned out.</summary>
    public List<GateVerdict> Verdicts { get; init; } = [];

    /// <summary>Tells which lines are untested only in part. It needs a test profile.</summary>
    public UntestedParts Parts =>
        field ??= Change?.Parts ?? (Comparison is null ? UntestedParts.Of(Test!) : UntestedParts.Of(Comparison));

    /// <summary>The ids of the tested segments that one more test in the same process would not run again.</summary>
    public HashSet<string> StartUp =>
        field ??= [.. Comparison?.Segments.Where(row => row.IsStartUp).Select(row => row.Segment.Id) ?? []];

    /// <summary>The model by which the report ranks code and advises.</summary>
    public ModelChoice Ranking { get; private init; } = new(EvidenceModel.Executions, WhyNoReach: null);

    public bool RanksByReach => Ranking.Model == EvidenceModel.Reach;

    /// <summary>The source files to quote. All sections share them, so that each file is searched for once.</summary>
    public SourceExcerpts Sources
    {
        get
        {
            field ??= new SourceExcerpts(Inputs.SourceFolders, Options.Test, Options.Field);
            return field;
        }
    }

    /// <summary>What is known against any of the profiles, whatever part it plays.</summary>
    public IEnumerable<Doubt> Doubts
    {
        get
        {
            SegmentTable?[] profiles =
            [
                Options.Test,
                .. Options.Modules,
                Inputs.Baseline,
                Options.Field,
                .. Options.Candidates,
            ];
            return profiles.OfType<SegmentTable>().SelectMany(Doubt.Against);
        }
    }

    /// <summary>The warnings of the inputs, of every analysis and of the saved results, each once.</summary>
    public List<string> Warnings
    {
        get
        {
            List<string> warnings = [.. Doubts.Select(doubt => doubt.Warning), .. Inputs.ReadingWarnings];
            warnings.AddRange(Comparison?.Warnings ?? []);
            warnings.AddRange(Worst?.Warnings ?? []);
            warnings.AddRange(Fair?.Warnings ?? []);
            warnings.AddRange(Advice?.Warnings ?? []);
            warnings.AddRange(Picks?.Warnings ?? []);
            warnings.AddRange(Results.SelectMany(result => result.Warnings));
            return [.. warnings.Distinct()];
        }
    }

    /// <summary>What the confidence bound takes for granted, if there is a comparison.</summary>
    public string[] ConfidenceAssumptions =>
        Comparison is null ? [] : [ComparisonWording.ConfidenceAssumptions(Comparison)];

    /// <summary>The scale factor that <c>--max-scale</c> holds: S, or with no field profile, its worst case.</summary>
    public double? ScaleFactor => Comparison?.ScaleFactor ?? Worst?.Tightest;

    /// <summary>The same by reach.</summary>
    public double? ReachScaleFactor => Comparison is null ? Worst?.ReachBound.Value : Comparison.ReachScaleFactor.Value;

    /// <summary>
    /// The bound in the field, or with no field profile under any use. It is by one model, or else the larger. Null if
    /// it is unknown or unbounded.
    /// </summary>
    public double? BoundBy(EvidenceModel? model)
    {
        var scaleFactor = model switch
        {
            EvidenceModel.Reach => ReachScaleFactor,
            EvidenceModel.Executions => ScaleFactor,
            _ => ReachScaleFactor > ScaleFactor ? ReachScaleFactor : ScaleFactor,
        };
        return scaleFactor is null || Test?.Demands is null
            ? null
            : GrowthBound.FailureProbability(Options.Faults ?? 1, Test.Demands.Value, scaleFactor.Value);
    }

    /// <summary>What follows a segment's place in a list, if it is start-up code or part of a tested line.</summary>
    public string NoteOn(SegmentInfo segment)
    {
        if (StartUp.Contains(segment.Id))
        {
            return " (start-up code)";
        }

        return Parts.At(segment) is string part ? $" (only {part})" : "";
    }

    /// <summary>Reads the saved results and runs the analyses.</summary>
    public static Findings Of(ReportInputs inputs, bool withFairProfile)
    {
        inputs = WithFieldCarriedOver(inputs);
        var options = inputs.Analysis;
        var results = inputs.Results.Select(SavedResult.Read).ToList();
        var test = options.Test;
        if (test is null)
        {
            RequireOnlySavedResults(options, results);
            return new Findings(inputs, Comparison: null, Worst: null, Fair: null, Advice: null, results);
        }

        // The analyses run side by side, since on a large program each takes seconds. Those that use the model of the
        // test profile take turns: the worst case, then the fair profile, and last the advice, if it asks for it.
        var program = new Lazy<ProgramModel>(() => new ProgramModel(test.Recording!, options.Flow));
        var flowTask = Task.Run(() => AnalyseFlow(test, options, program, withFairProfile));
        ProgramModel ModelOf(SegmentTable recorded)
        {
            if (!ReferenceEquals(recorded, test))
            {
                return new ProgramModel(recorded.Recording!, options.Flow);
            }

            flowTask.GetAwaiter().GetResult();
            return program.Value;
        }

        var pair = options.Field is null ? null : new ProfilePair(test, options.Field);
        var wantsAdvice = test.Demands is not null || options.Candidates.Count > 0 || options.Goals > 0;
        var adviceTask = Task.Run(() => wantsAdvice ? Recommender.Recommend(options, pair, ModelOf) : null);
        var comparison = pair is null ? null : Compare(pair, inputs);
        var picks = comparison is null ? null : PicksIfAny(comparison);
        var change = inputs.Baseline is null ? null : ChangeAnalysis.Of(comparison!, inputs.Baseline);

        // Unlike Task.Result, GetResult throws an analysis's own exception, so bad input is reported as such.
        var (worst, fair) = flowTask.GetAwaiter().GetResult();
        if (worst is not null && options.Field is not null)
        {
            worst = worst.HeldAgainst(options.Field);
        }

        var advice = adviceTask.GetAwaiter().GetResult();
        var ranking = advice is null ? ModelChoice.Of(options.By, [test]) : new(advice.Model, advice.WhyNoReach);
        return new Findings(inputs, comparison, worst, fair, advice, results)
        {
            Picks = picks,
            Change = change,
            Ranking = ranking,
        };
    }

    private static ReportInputs WithFieldCarriedOver(ReportInputs inputs)
    {
        var options = inputs.Analysis;
        if (inputs.Baseline is null || options.Field?.CarriedOver is not null)
        {
            return inputs;
        }

        if (options.Test is null || options.Field is null)
        {
            throw new BadInputException(
                "A baseline is compared by the field's use, so it needs a test and a field profile."
            );
        }

        return inputs with
        {
            Analysis = options with { Field = Upcoming.CarryOver(options.Field, options.Test) },
        };
    }

    private static (WorstCase? Worst, FairProfile? Fair) AnalyseFlow(
        SegmentTable test,
        RecommendationOptions options,
        Lazy<ProgramModel> program,
        bool withFairProfile
    )
    {
        // With no field profile the worst case is the report's answer, so it is tried even if it must fail.
        var wantsWorst = options.Field is null || test.HasFlowGraph || IsTableWithMaxRates(test);
        var worst = wantsWorst ? WorstCaseAnalysis.Analyze(test, options.Modules, options.Flow, program) : null;

        var wantsFair = withFairProfile && test.HasFlowGraph;
        var fair = wantsFair ? FairAnalysis.Analyze(test, program.Value, FairRule.Optimum) : null;
        return (worst, fair);
    }

    private static Picks? PicksIfAny(Comparison comparison)
    {
        var canPick = Picker.Obstacle(comparison) is null && comparison.Test.Demands is not null;
        return canPick ? Picker.Pick(comparison, Picker.DefaultCount) : null;
    }

    private static void RequireOnlySavedResults(RecommendationOptions options, List<SavedResult> results)
    {
        var asksForAnalysis =
            options.Field is not null || options.Candidates.Count > 0 || options.Modules.Count > 0 || options.Goals > 0;
        if (results.Count == 0 || asksForAnalysis)
        {
            throw new BadInputException(
                "A report needs a test profile, or else only saved results. Give --test, or just --result."
            );
        }
    }

    private static bool IsTableWithMaxRates(SegmentTable test) =>
        (test.HasReach || test.Rows.Any(row => row.MaxRate is not null)) && test.Demands is not null;

    private static Comparison Compare(ProfilePair pair, ReportInputs inputs)
    {
        var analysis = inputs.Analysis;
        var options = new ComparisonOptions
        {
            Modules = analysis.Modules,
            Faults = analysis.Faults,
            Confidence = inputs.Confidence,
        };
        return Rescaling.Compare(pair, options);
    }
}
