using ProfileScaler.Tools;
using Validation.Libraries.Measures;

namespace Validation.Libraries;

/// <summary>The evidence from seeded faults, as Markdown.</summary>
internal static class SeededFaultTables
{
    private static readonly double[] Tops = [0.01, 0.02, 0.05, 0.1];

    public static (string Name, string Table)[] Of(Evidence[] libraries) =>
        [
            ("subjects", Subjects(libraries)),
            ("faults", Faults(libraries)),
            ("models", Models(libraries)),
            ("bounds", MeanBounds(libraries)),
            ("segment bounds", SegmentBounds(libraries)),
            ("rankings", RankingTops(libraries)),
            ("picks", Picks(libraries)),
        ];

    public static string Percent(double share) => double.IsNaN(share) ? "none" : $"{100 * share:F0}%";

    private static string Subjects(Evidence[] libraries) =>
        MarkdownTable.Format(
            ["Library", "Tests", "Field files", "Segments reached", "Untested share", "S", "Sr", "Confidence bound"],
            from evidence in libraries
            select new[]
            {
                evidence.Library,
                $"{evidence.Tests:N0}",
                $"{evidence.Files.Length:N0}",
                $"{evidence.Reached.Length:N0}",
                Percent(evidence.Comparison.UntestedShare),
                Tables.Figure(evidence.Comparison.ScaleFactor),
                Tables.Figure(evidence.Comparison.ReachScaleFactor),
                Tables.Figure(evidence.Comparison.ConfidenceBound),
            }
        );

    private static string Faults(Evidence[] libraries) =>
        MarkdownTable.Format(
            [
                "Library",
                "Possible",
                "Constant",
                "Negation",
                "Boundary",
                "Dropped",
                "Voided",
                "Fail a test",
                "Escape",
                "Escaped failures",
            ],
            libraries.Select<Evidence, string[]>(evidence =>
                [
                    evidence.Library,
                    $"{evidence.Sites:N0}",
                    .. Enum.GetValues<FaultKind>()
                        .Select(kind => $"{evidence.Faults.Count(each => each.Kind == kind)}"),
                    $"{evidence.Voided}",
                    $"{evidence.Faults.Count(fault => fault.FailedTests > 0):N0}",
                    $"{evidence.Escaped().Length}",
                    $"{evidence.Escaped().Sum(fault => fault.FailedFiles.Length):N0}",
                ]
            )
        );

    private static string Models(Evidence[] libraries) =>
        MarkdownTable.Format(
            ["Library", "Predicted by", "Median error", "Within 2 times", "Too low by over 2 times", "Subtle faults"],
            from evidence in libraries
            from model in Predictions.Models
            let errors = Errors(evidence, Predictions.Measurable(evidence), model.Ratio)
            let subtle = Errors(evidence, Predictions.Subtle(evidence), model.Ratio)
            select new[]
            {
                model == Predictions.Models[0]
                    ? $"{evidence.Library}: {errors.Length} faults, {subtle.Length} subtle"
                    : "",
                model.Name,
                $"{Predictions.Median(errors.Select(Predictions.Factor)):F2}",
                Percent(errors.Count(error => Predictions.Factor(error) <= 2) / (double)errors.Length),
                Percent(errors.Count(error => error < 0.5) / (double)errors.Length),
                WithDirection(subtle),
            }
        );

    private static double[] Errors(
        Evidence evidence,
        FaultOutcome[] faults,
        Func<RankedSegment, double, double> model
    ) => [.. faults.Select(fault => Predictions.Error(evidence, fault, model))];

    private static string WithDirection(double[] errors)
    {
        string direction = Predictions.Median(errors) < 1 ? "low" : "high";
        return errors.Length == 0 ? "none" : $"{Predictions.Median(errors.Select(Predictions.Factor)):F1}, {direction}";
    }

    private static string MeanBounds(Evidence[] libraries) =>
        MarkdownTable.Format(
            ["Library", "Actual", "Unscaled", "By reach", "By executions"],
            from evidence in libraries
            let actual = Bounds.Actual(evidence)
            select new[]
            {
                evidence.Library,
                $"{actual:0.0e0}",
                Verdict(Bounds.Unscaled(evidence), actual),
                Verdict(Bounds.Rescaled(evidence, segment => segment.ReachContribution), actual),
                Verdict(Bounds.Rescaled(evidence, segment => segment.Contribution), actual),
            }
        );

    private static string Verdict(double bound, double actual) =>
        $"{bound:0.0e0}, {(actual <= bound ? "holds" : "**fails**")}";

    private static string SegmentBounds(Evidence[] libraries) =>
        MarkdownTable.Format(
            ["Library", "Fail in the field", "Escape", "In tested code", "Over by reach", "By executions", "By both"],
            from evidence in libraries
            let escaped = evidence.Escaped()
            let overByReach = escaped.Where(fault => Bounds.ExceedsByReach(evidence, fault))
            select new[]
            {
                evidence.Library,
                $"{evidence.Faults.Count(fault => fault.FailedFiles.Length > 0):N0}",
                $"{escaped.Length}",
                $"{escaped.Count(fault => evidence.SegmentOf(fault).TestReach > 0)}",
                $"{overByReach.Count()}",
                $"{escaped.Count(fault => Bounds.ExceedsByExecutions(evidence, fault))}",
                $"{overByReach.Count(fault => Bounds.ExceedsByExecutions(evidence, fault))}",
            }
        );

    private static string RankingTops(Evidence[] libraries) =>
        MarkdownTable.Format(
            ["Library", "Ranking", .. Tops.Select(top => $"Top {Percent(top)}")],
            from evidence in libraries
            from ranking in Rankings.All
            let shares = Tops.Select(top => Rankings.ShareInTop(evidence, ranking.Score, top))
            select Row(ranking == Rankings.All[0] ? evidence.Library : "", ranking.Name, shares.Select(Percent))
        );

    private static string Picks(Evidence[] libraries) =>
        MarkdownTable.Format(
            ["Library", "Chosen by", .. Choices.Counts.Select(count => $"{count} files"), "Mean", "Over the splits"],
            from evidence in libraries
            from rule in Choices.Rules
            select Row(rule == Choices.Rules[0] ? evidence.Library : "", rule.Name, Removals(evidence, rule.Choose))
        );

    private static string[] Removals(Evidence evidence, Func<Evidence, Split, Choices.ChanceToFind> choose)
    {
        double[][] bySplit =
        [
            .. from split in evidence.Splits
            let chance = choose(evidence, split)
            select Array.ConvertAll(Choices.Counts, count => Choices.Removed(evidence, split, chance, count)),
        ];
        double[] means = [.. bySplit.Select(shares => shares.Average())];
        return
        [
            .. Choices.Counts.Select((_, column) => Percent(bySplit.Average(shares => shares[column]))),
            $"{100 * means.Average():F1}%",
            $"{Percent(means.Min())} to {Percent(means.Max())}",
        ];
    }

    private static string[] Row(string library, string name, IEnumerable<string> cells) => [library, name, .. cells];
}
