using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.ProfileViews;

namespace ProfileScaler.Reports.ReportDocument;

/// <summary>One thing worth doing, and the code that it concerns.</summary>
internal sealed record NextStep(string Text, SegmentInfo? Segment = null);

/// <summary>What both forms of the report open with.</summary>
internal sealed class Headlines(Findings findings)
{
    private const int Steps = 3;
    private const int ConditionsShown = 2;

    public string Answer =>
        findings.Comparison is { } comparison ? new ComparisonView(comparison, findings.Sources, 0).Answer
        : findings.Worst is { } worst ? new WorstCaseView(worst, findings.Sources, 0).Answer
        : findings.Results[0].Answer;

    public string? Alarm =>
        findings.Comparison is { } comparison
        && comparison.Segments.Where(row => row.NeverTested).ToList() is { Count: > 0 } untested
            ? $"{Wording.Count(untested.Count, "segment")} ran in the field and never in a test, making up {Numbers.Percent(untested.Sum(row => row.Contribution) / comparison.ScaleFactor)} of S."
            : null;

    /// <summary>The figures, each with its value and a few words on it.</summary>
    public IEnumerable<(string Name, string Value, string Note)> Figures()
    {
        if (findings.Test is not { } test)
        {
            yield break;
        }

        var scale = findings.Comparison?.ScaleFactor;
        yield return (
            "Scale factor S",
            scale is { } known ? Numbers.Bound(known) : "unknown",
            scale is null ? "There is no field profile." : "How many times the bound grows from test to field."
        );

        // With no estimate of the faults, the bounds are still worth giving for one.
        var faults = findings.Options.Faults;
        var basis = faults is { } given
            ? $"Failures per demand, for {Numbers.Given(given)} faults fixed as found."
            : "Failures per demand, for each fault. Give --faults for the whole.";
        (string, string, string) Growth(string name, double? times) =>
            test.Demands is { } demands && times is { } factor
                ? (name, Numbers.Bound(GrowthBound.FailureProbability(faults ?? 1, demands, factor)), basis)
                : (
                    name,
                    "unknown",
                    times is null ? "The worst case is unbounded." : "The number of tests is not known."
                );
        yield return Growth("Bound under test", 1);
        yield return scale is null
            ? Growth("Bound under any use", findings.Worst?.Tightest)
            : Growth("Bound in the field", scale);
        yield return findings.Comparison?.ConfidenceBound switch
        {
            { Value: >= 1 } => (
                "Confidence bound",
                "1",
                $"At {Numbers.Level(findings.Inputs.Confidence)}, the tests support no claim."
            ),
            { Value: { } bound } => (
                "Confidence bound",
                Numbers.Bound(bound),
                $"Failures per field demand, at {Numbers.Level(findings.Inputs.Confidence)}."
            ),
            var withheld => ("Confidence bound", "none", withheld?.Reason ?? "It needs a field profile."),
        };
        yield return findings.Worst switch
        {
            { Tightest: { } bound } => ("Worst case", Numbers.Bound(bound), "The most that S can be under any use."),
            { } partial => (
                "Worst case",
                "unbounded",
                $"{partial.SumBound.Reason} For the rest it is {Numbers.Bound(partial.PartialPathBound ?? partial.PartialSumBound)} (partial)."
            ),
            null => ("Worst case", "unknown", "A table needs T and a max_rate column for it."),
        };
    }

    /// <summary>The most useful things to do, most useful first.</summary>
    public List<NextStep> NextSteps() => findings.Test is null ? [] : [.. Candidates(findings.Test).Take(Steps)];

    private IEnumerable<NextStep> Candidates(SegmentTable test)
    {
        if (test.Failures > 0)
        {
            yield return new(
                $"Mend the {Wording.Count(test.Failures, "failure")} in {test.Name} and record again. No confidence bound holds until then."
            );
        }

        if (
            findings.Advice is { Mix.IsEmpty: false } advice
            && new RecommendationView(advice, findings.Sources, 0) is { Chosen: [var first, ..] } view
        )
        {
            yield return new(
                first.Runs is { } runs
                    ? $"Write {Wording.Count(runs, "more case")} like {first.Name}, with fresh inputs, as the largest part of the plan. {view.Answer}"
                    : $"Make {Numbers.Percent(first.Weight)} of new test cases like {first.Name}, with fresh inputs, as the largest part of the fair mix."
            );
        }

        if (findings is { Comparison: null, Worst.Unbounded: [var limit, ..] })
        {
            yield return new(
                $"State a limit for {limit.Key}. Of all that have none, it has the greatest effect on the worst case.",
                limit.Segment
            );
        }

        foreach (var hole in findings.Advice?.Holes.Where(hole => hole.Share > 0) ?? [])
        {
            var when = hole.Conditions.IsEmpty
                ? ""
                : $", reached when {string.Join(" and ", hole.Conditions.TakeLast(ConditionsShown))}";
            var closing = hole.ModuleExecutions is { } needed
                ? $", and {Numbers.Bound(needed)} executions in module tests would close it"
                : "";
            yield return new(
                $"Test {hole.Segments[0].Place}{when}. It is {Numbers.Percent(hole.Share)} of the {(findings.Advice!.After is null ? "" : "remaining ")}bound{closing}.",
                hole.Segments[0]
            );
        }

        foreach (
            var row in findings
                .Comparison?.Segments.Where(row =>
                    row.FieldRate > 1.1 * row.TestRate && row.TestRate > 0 && row.Contribution > 0
                )
                .OrderByDescending(row => row.Contribution)
                .Take(Steps)
                ?? []
        )
        {
            yield return new(
                $"Test {row.Segment.Place} more. The field runs it {Numbers.Rounded(row.FieldRate / row.TestRate)} times as often as the tests do.",
                row.Segment
            );
        }

        yield return new(
            findings.Comparison is null
                ? "Record a field profile, to replace the worst case with the real one."
                : "Record the field again when its use changes, and keep S under a --max-scale gate."
        );
        yield return new("Run more tests of the same kind, with fresh inputs. Twice as many halve the bounds.");
        yield return new("Check that each test would notice a wrong result. Every bound here rests on that.");
    }
}
