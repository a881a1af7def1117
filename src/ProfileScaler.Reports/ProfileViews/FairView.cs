using System.Text.Json;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Scaling;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>
/// Shows the result of <c>fair</c>: how a fair test profile would split each decision among its outcomes, beside how
/// the tests did. A test profile is fair if no use gives a scale factor above 1 against it.
/// </summary>
/// <param name="fair">The result.</param>
/// <param name="sources">The files to quote.</param>
/// <param name="top">The most decisions in the summary.</param>
internal sealed class FairView(FairProfile fair, SourceExcerpts sources, int top) : IResultView
{
    private const int LongestCondition = 40;
    private const int LongestLabel = 14;
    private const int MostOutcomes = 6;
    private const int FairShareDecimals = 6;

    private const string DependenceCaveat =
        "Decisions can depend on each other, so no inputs may give this split; "
        + "'recommend' finds a mix that can be run.";

    /// <summary>
    /// An outcome's fair share as a percentage. It comes from a numerical search, so it is rounded first. Otherwise
    /// what should be 0% or 100% could print as only nearly so.
    /// </summary>
    public static string FairPercent(FairOutcome outcome)
    {
        if (outcome.FairShare is null)
        {
            return Numbers.Dash;
        }

        return Numbers.Percent(Math.Round(outcome.FairShare.Value, FairShareDecimals));
    }

    public IEnumerable<Part> Summarize()
    {
        yield return Answer();
        if (!fair.Decisions.IsEmpty)
        {
            yield return Listing.Top(
                "Decisions, least fairly tested first",
                [Column.Text("Decision"), Column.Text("Outcome"), Column.Number("Fair"), Column.Number("Tested")],
                fair.Decisions,
                top,
                DecisionRow
            );
        }

        yield return new Paragraph(string.Join(' ', fair.Assumptions.Append(DependenceCaveat)), Tone.Aside);
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteFigures(("worstScale", fair.WorstScale));
        json.WriteBoolean("partial", fair.RestsOnObservedMeans);
        json.WriteString("rule", fair.Rule.ToString().ToLowerInvariant());
        json.WriteTexts("assumptions", fair.Assumptions);
        json.WriteObjects("decisions", fair.Decisions, decision => WriteDecision(json, decision));
        json.WriteObjects("segments", fair.Segments.Where(row => !row.Segment.IsLeftOut), row =>
        {
            json.WriteSegment(row.Segment);
            json.WriteOptional("fairRate", row.FairRate);
            json.WriteNumber("testRate", row.TestRate);
        });
    }

    private static void WriteDecision(Utf8JsonWriter json, FairDecision decision)
    {
        json.WriteSegment(decision.Segment);
        json.WriteString("condition", decision.Condition);
        json.WriteOptional("shortfall", decision.Shortfall);
        json.WriteObjects("outcomes", decision.Outcomes, outcome =>
        {
            json.WriteString("label", outcome.Label);
            json.WriteString("target", outcome.Target.Id);
            json.WriteOptional("fairShare", outcome.FairShare);
            json.WriteOptional("testedShare", outcome.TestedShare);
        });
    }

    /// <summary>All the outcomes or, if there are too many, those furthest below their fair share.</summary>
    private static ImmutableArray<FairOutcome> OutcomesShown(FairDecision decision)
    {
        if (decision.Outcomes.Length <= MostOutcomes)
        {
            return decision.Outcomes;
        }

        var neediestFirst = decision.Outcomes.OrderByDescending(outcome => outcome.FairShare - outcome.TestedShare);
        return [.. neediestFirst.Take(MostOutcomes)];
    }

    private Paragraph Answer()
    {
        var rule = fair.Rule == FairRule.Dominance ? "by the dominance rule" : "that is fair";
        var worstScale = fair.WorstScale.Value;
        if (worstScale is null)
        {
            return new Paragraph($"A test profile {rule} has no certificate. {fair.WorstScale.Reason}", Tone.Alarm);
        }

        var certificate = Numbers.Certificate(worstScale.Value);
        var proviso = fair.RestsOnObservedMeans ? ", unless it repeats unbounded code more than the tests did" : "";
        return new Paragraph(
            $"Against a test profile {rule}, no use gives a scale factor above {certificate}{proviso}.",
            Tone.Answer
        );
    }

    /// <summary>One row for a decision. Each cell but the first has a line for each outcome.</summary>
    private string[] DecisionRow(FairDecision decision)
    {
        var outcomes = OutcomesShown(decision);
        var labels = outcomes.Select(outcome => PlainText.Shorten(outcome.Label, LongestLabel));
        var fairShares = outcomes.Select(FairPercent);
        var testedShares = outcomes.Select(outcome => Numbers.PercentOrDash(outcome.TestedShare));
        return
        [
            Describe(decision),
            string.Join('\n', labels),
            string.Join('\n', fairShares),
            string.Join('\n', testedShares),
        ];
    }

    private string Describe(FairDecision decision)
    {
        if (decision.Condition is null)
        {
            return sources.Describe(decision.Segment, LongestCondition);
        }

        return $"{decision.Segment.Place}\n  {PlainText.Shorten(decision.Condition, LongestCondition)}";
    }
}
