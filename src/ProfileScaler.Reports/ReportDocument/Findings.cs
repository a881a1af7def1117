using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Scaling;

namespace ProfileScaler.Reports.ReportDocument;

/// <summary>Every analysis that the inputs allow. One that they do not allow is null.</summary>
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

    public SegmentTable? Test => Options.Test;

    public SourceExcerpts Sources => field ??= new(Inputs.SourceFolders, Options.Test, Options.Field);

    public List<string> Warnings =>
        field ??= [
            .. new[] { Comparison?.Warnings, Worst?.Warnings, Advice?.Warnings }
                .SelectMany(warnings => warnings ?? [])
                .Union(Results.SelectMany(result => result.Warnings)),
        ];

    public static Findings Of(ReportInputs inputs, bool withFairProfile)
    {
        var options = inputs.Analysis;
        List<SavedResult> results = [.. inputs.Results.Select(SavedResult.Read)];
        if (options.Test is not { } test)
        {
            return results.Count > 0 && options is { Field: null, Candidates.Count: 0, Modules.Count: 0, Goals: 0 }
                ? new Findings(inputs, null, null, null, null, results)
                : throw new BadInputException(
                    "A report needs a test profile, or else only saved results. Give --test, or just --result."
                );
        }

        // They share nothing but what they read, and on a large program each takes seconds.
        var fair = Start(withFairProfile && test.HasFlowGraph, () => FairAnalysis.Analyze(test, options: options.Flow));
        var worst = Start(
            options.Field is null
                || test.HasFlowGraph
                || (test.Rows.Any(row => row.MaxRate is not null) && test.Demands is not null),
            () => WorstCaseAnalysis.Analyze(test, options.Modules, options.Flow)
        );
        var advice = Start(test.Demands is not null || options.Candidates.Count > 0 || options.Goals > 0, () =>
            Recommender.Recommend(options)
        );
        var comparison = options.Field is { } field
            ? Rescaling.Compare(
                test,
                field,
                new ComparisonOptions
                {
                    Modules = options.Modules,
                    Faults = options.Faults,
                    Confidence = inputs.Confidence,
                }
            )
            : null;
        return new Findings(
            inputs,
            comparison,
            worst.GetAwaiter().GetResult(),
            fair.GetAwaiter().GetResult(),
            advice.GetAwaiter().GetResult(),
            results
        );
    }

    private static Task<T?> Start<T>(bool applies, Func<T?> analyse)
        where T : class => applies ? Task.Run(analyse) : Task.FromResult<T?>(null);
}
