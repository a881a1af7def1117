using ProfileScaler.Tools;

namespace Validation;

/// <summary>The findings as Markdown.</summary>
internal static class Tables
{
    public static string Bounds(Findings findings) =>
        MarkdownTable.Format(
            ["Test", "Field", "S", "Actual maximum", "At T", "S holds", "Path bound", "Path bound holds"],
            findings.Pairs.Select(pair =>
                new[]
                {
                    pair.Test,
                    pair.Field,
                    Figure(pair.ScaleFactor),
                    Figure(pair.ActualMaximum),
                    $"{pair.WorstTests:N0}",
                    Holds(!pair.BoundFails),
                    Figure(pair.PathBound),
                    Holds(pair.ActualMaximum <= pair.PathBound),
                }
            )
        );

    public static string Mix(Findings findings)
    {
        string runs = string.Join(", ", findings.Mix.Select(share => $"{share.Runs:N0} {share.Candidate}"));
        string table = MarkdownTable.Format(
            [
                "Test",
                .. findings.Profiles.Select(field => $"S, {field}"),
                .. findings.Profiles.Select(field => $"θ', {field}"),
            ],
            findings
                .Pairs.GroupBy(pair => pair.Test)
                .Select<IGrouping<string, ProfilePair>, string[]>(row =>
                    [
                        row.Key,
                        .. row.Select(pair => Figure(pair.ScaleFactor)),
                        .. row.Select(pair => Probability(pair.FailureProbability(Experiment.Tests))),
                    ]
                )
        );
        return $"{findings.Sample}: the mix is {runs}.\n\n{table}";
    }

    public static string Faults(Findings findings)
    {
        ImmutableArray<string> profiles = findings.Profiles.Add(Experiment.Mix);
        return MarkdownTable.Format(
            ["Place", "Correct", "Faulty", .. profiles],
            findings.Faults.Select<MeasuredFault, string[]>(fault =>
                [
                    fault.Seeded.Place,
                    Code(fault.Seeded.Fault.Correct),
                    Code(fault.Seeded.Fault.Faulty),
                    .. profiles.Select(profile => Probability(fault.Rates[profile])),
                ]
            )
        );
    }

    /// <summary>Each pair whose curve passes its bound, with the fault that adds most at the worst point.</summary>
    public static string Failures(IEnumerable<Findings> samples) =>
        MarkdownTable.Format(
            ["Sample", "Test", "Field", "Actual / S", "Main fault", "Its share", "λ", "λ'", "q", "q'"],
            from findings in samples
            from pair in findings.Pairs
            where pair.BoundFails
            let tests = pair.WorstTests
            let fault = pair.Faults.MaxBy(fault => pair.Contribution(fault, tests))
            let segment = pair.Comparison.At(fault.Seeded)
            select new[]
            {
                findings.Sample,
                pair.Test,
                pair.Field,
                Figure(pair.ActualMaximum / pair.ScaleFactor),
                fault.Seeded.Place,
                $"{100 * pair.Contribution(fault, tests) / pair.FailureProbability(tests):F0}%",
                Probability(fault.Rates[pair.Test]),
                Probability(fault.Rates[pair.Field]),
                Probability(segment.TestRate),
                Probability(segment.FieldRate),
            }
        );

    public static string Figure(double value) =>
        value switch
        {
            >= 100 => $"{value:N0}",
            >= 0.001 or 0 => $"{value:G3}",
            _ => Probability(value),
        };

    private static string Probability(double value) => value == 0 ? "0" : $"{value:0.0e0}";

    private static string Holds(bool holds) => holds ? "yes" : "**no**";

    private static string Code(string text) => $"`{text.Replace("|", "\\|", StringComparison.Ordinal)}`";
}
