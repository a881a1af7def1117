using System.Text.Json;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Scaling;

namespace ProfileScaler.Reports.ProfileViews;

internal sealed class FairView(FairProfile fair, SourceExcerpts sources, int top) : IResultView
{
    private const int LongestCondition = 40;
    private const int LongestLabel = 14;
    private const int MostOutcomes = 6;

    public IEnumerable<Part> Summarize()
    {
        var rule = fair.Rule == FairRule.Dominance ? "by the dominance rule" : "that is fair";
        yield return fair.WorstScale.Value is { } scale
            ? new Paragraph(
                $"Against a test profile {rule}, no use gives a scale factor above {Numbers.Certificate(scale)}.",
                Tone.Answer
            )
            : new Paragraph($"A test profile {rule} has no certificate. {fair.WorstScale.Reason}", Tone.Alarm);
        if (!fair.Decisions.IsEmpty)
        {
            yield return Listing.Top(
                "Decisions, least fairly tested first",
                [Column.Text("Decision"), Column.Text("Outcome"), new("Fair"), new("Tested")],
                fair.Decisions,
                top,
                Row
            );
        }

        yield return new Paragraph(
            string.Join(
                ' ',
                [
                    .. fair.Assumptions,
                    "Decisions can depend on each other, so no inputs may give this split; 'recommend' finds a mix that can be run.",
                ]
            ),
            Tone.Aside
        );
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteFigures(("worstScale", fair.WorstScale));
        json.WriteString("rule", fair.Rule.ToString().ToLowerInvariant());
        json.WriteTexts("assumptions", fair.Assumptions);
        json.WriteTexts("warnings", fair.Warnings);
        json.WriteObjects("decisions", fair.Decisions, decision =>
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
        });
        json.WriteObjects("segments", fair.Segments, row =>
        {
            json.WriteSegment(row.Segment);
            json.WriteOptional("fairRate", row.FairRate);
            json.WriteNumber("testRate", row.TestRate);
        });
    }

    public static string Share(double? share) => share is { } known ? Numbers.Percent(Math.Round(known, 6)) : "-";

    private string[] Row(FairDecision decision)
    {
        var outcomes =
            decision.Outcomes.Length > MostOutcomes
                ?
                [
                    .. decision
                        .Outcomes.OrderByDescending(outcome => outcome.FairShare - outcome.TestedShare)
                        .Take(MostOutcomes),
                ]
                : decision.Outcomes;
        string Lines(Func<FairOutcome, string> cell) => string.Join('\n', outcomes.Select(cell));
        return
        [
            decision.Condition is { } text
                ? $"{decision.Segment.Place}\n  {PlainText.Shorten(text, LongestCondition)}"
                : sources.Describe(decision.Segment, LongestCondition),
            Lines(outcome => PlainText.Shorten(outcome.Label, LongestLabel)),
            Lines(outcome => Share(outcome.FairShare)),
            Lines(outcome => outcome.TestedShare is { } share ? Numbers.Percent(share) : "-"),
        ];
    }
}
