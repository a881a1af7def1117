using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Scaling;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>
/// Shows the result of <c>compare</c>: the scale factors, the bounds, and the lines that add most to each. The figures
/// are explained in docs/reference/figures.md.
/// </summary>
/// <param name="comparison">The result.</param>
/// <param name="sources">The files to quote.</param>
/// <param name="top">The most rows in each table of the summary.</param>
internal sealed class ComparisonView(Comparison comparison, SourceExcerpts sources, int top) : IResultView
{
    public const string Assumptions =
        "A scale factor is a mean over where the faults may lie, not a confidence bound. "
        + "It assumes that each fault is in one segment, that every line is as likely to hold one, "
        + "and that how often code runs is all that differs between the profiles. "
        + "By executions (S), a fault fails in proportion to its segment's executions. "
        + "By reach, it fails a fixed share of the demands that enter its segment.";

    private readonly ComparedPlaces byExecutions = new(comparison, EvidenceModel.Executions, sources, top);
    private readonly ComparedPlaces? byReach = comparison.ReachScaleFactor.Value is null
        ? null
        : new(comparison, EvidenceModel.Reach, sources, top);

    /// <summary>What the tested build changes beside its target branch, if that was given.</summary>
    public ChangeView? Change { get; init; }

    /// <summary>Whether one of the user's gates fails, so that the answer must not reassure.</summary>
    public bool GateFailed { get; init; }

    private string AllAssumptions => $"{Assumptions} {ComparisonWording.ConfidenceAssumptions(comparison)}";

    public IEnumerable<Part> Summarize()
    {
        if (Change is null)
        {
            yield return new Paragraph(ComparisonWording.Answer(comparison, GateFailed), Tone.Answer);
        }
        else
        {
            yield return new Paragraph(Change.Answer, Tone.Answer);
            if (Change.Lines.Count > 0)
            {
                yield return Change.Table();
            }

            yield return new Paragraph($"{ComparisonWording.Whole} {ComparisonWording.Answer(comparison, GateFailed)}");
        }

        var neverTested = comparison.Segments.Where(row => row.NeverTested).ToList();
        if (neverTested.Count > 0)
        {
            var alarm =
                $"{Wording.Count(neverTested.Count, "segment")} {ComparisonWording.RanInField(comparison)} "
                + $"and NEVER IN A TEST, making up {Numbers.Percent(byExecutions.ShareOf(neverTested))} of S.";
            yield return new Paragraph(alarm, Tone.Alarm);
        }

        if (ComparisonWording.Unused(comparison) is string unused)
        {
            yield return new Paragraph(unused);
        }

        // A change's answer gives the bound for each fault if their number is not known, so the figures do too.
        var faults = comparison.Options.Faults ?? (Change is null ? null : 1);
        if (byReach is not null)
        {
            yield return ComparisonFacts.Models(comparison, faults);
        }

        yield return ComparisonFacts.Of(comparison, faults);
        if (ComparisonWording.Obstacle(comparison) is string obstacle)
        {
            yield return new Paragraph(obstacle);
        }

        if (byReach is not null)
        {
            yield return byReach.Largest("Lines that drive the scale factor by reach");
        }

        yield return byExecutions.Largest("Lines that drive S");

        // Code that no test ran is worth seeing even where it adds too little to be in the tables above.
        HashSet<string> alreadyMarked = [.. byExecutions.MarkedNever(), .. byReach?.MarkedNever() ?? []];
        var unmarked = neverTested.FindAll(row => !alreadyMarked.Contains(row.Segment.Id));
        if (unmarked.Count > 0)
        {
            var table = (byReach ?? byExecutions).Table("Also never tested", unmarked);
            yield return table with
            {
                Tone = Tone.Alarm,
            };
        }

        yield return new Paragraph(AllAssumptions, Tone.Aside);
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("scaleFactor", comparison.ScaleFactor);
        json.WriteNumber("untestedShare", comparison.UntestedShare);
        json.WriteBoolean("untestedShareIsExact", comparison.Untested.IsExact);
        json.WriteFigures(
            ("reachScaleFactor", comparison.ReachScaleFactor),
            ("testBound", comparison.TestBound),
            ("rescaledBound", comparison.RescaledBound),
            ("reachRescaledBound", comparison.ReachRescaledBound),
            ("confidenceBound", comparison.ConfidenceBound),
            ("exactConfidenceBound", comparison.ExactConfidenceBound),
            ("perExecutionBound", comparison.PerExecutionBound),
            ("mixedBound", comparison.MixedBound)
        );
        json.WriteString("confidenceAdvice", ComparisonWording.Obstacle(comparison));
        json.WriteNumber("confidence", comparison.Options.Confidence);
        json.WriteOptional("faults", comparison.Options.Faults);
        json.WriteOptional("testDemands", comparison.Test.Demands);
        json.WriteOptional("fieldDemands", comparison.Field.Demands);
        json.WriteOptional("fieldReachDemands", comparison.Field.ReachDemands);
        json.WriteTexts("assemblies", ComparisonFacts.Assemblies(comparison));
        json.WriteNumber("length", comparison.Length);
        json.WriteNumber("executedShare", comparison.ExecutedShare);
        json.WriteMatching(comparison.Matching);
        CarriedUseView.WriteJson(json, comparison);
        Change?.WriteJson(json);
        json.WriteString("assumptions", AllAssumptions);
        json.WriteObjects("segments", comparison.Segments.Where(row => !row.Segment.IsLeftOut), row =>
        {
            json.WriteSegment(row.Segment);
            json.WriteNumber("testRate", row.TestRate);
            json.WriteNumber("fieldRate", row.FieldRate);
            json.WriteNumber("contribution", row.Contribution);
            json.WriteNumber("share", byExecutions.ShareOf([row]));
            json.WriteOptional("testReach", row.TestReach);
            json.WriteNumber("fieldReachShare", row.FieldReachShare);
            json.WriteOptional("reachContribution", row.ReachContribution);
            json.WriteBoolean("neverTested", row.NeverTested);
        });
    }
}
