using ProfileScaler.Flow;
using ProfileScaler.Profiles;
using ProfileScaler.Reports.ProfileViews;
using static ProfileScaler.Reports.ReportDocument.Html.Markup;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>The recommendations, as tables.</summary>
internal sealed class AdviceSection(Findings findings, CodeIndex code)
{
    private const int LongestQuote = 90;

    public Markup Render() => Of($"{Mix()}{Holes()}{Lines()}{Limits()}{Decisions()}");

    private Markup Mix()
    {
        if (findings.Advice is not { Mix.IsEmpty: false } advice)
        {
            return Empty;
        }

        var view = new RecommendationView(advice, findings.Sources, 0);
        var change = advice is { Before: { } before, After: { } after }
            ? $" The scale factor would go from {Numbers.Bound(before.ScaleFactor)} to {Numbers.Bound(after.ScaleFactor)}."
            : "";
        var table = HtmlTable.From(
            "Write more cases like these",
            [Column.Text("Like"), new("Share of runs"), new("Runs")],
            view.Chosen,
            entry => [entry.Name, Cell.Share(entry.Weight), Cell.Number(entry.Runs, runs => Numbers.Count((long)runs))]
        );
        return Of($"<p>{view.Answer}{change} {view.WhyScaleRises} {RecommendationView.FreshInputs}</p>{table}");
    }

    private Markup Holes() =>
        HtmlTable.From(
            findings.Advice?.After is null ? "Holes" : "Holes that the plan leaves",
            [
                Column.Text("Where"),
                new("Share"),
                new("Module tests"),
                Column.Text("Problem"),
                Column.Text("Reached when"),
            ],
            findings.Advice?.Holes ?? [],
            hole =>
                [
                    Where(hole.Segments[0]),
                    Cell.Share(hole.Share),
                    Cell.Number(hole.ModuleExecutions, Numbers.Bound),
                    Stacked([RecommendationView.Words(hole.Kind)]),
                    Stacked(hole.Conditions, "condition"),
                ]
        );

    private Markup Lines() =>
        HtmlTable.From(
            $"Lines that drive {code.ShareName}",
            [Column.Text("Where"), new("Share"), new("Test rate"), new(code.UseName)],
            code.Places.FindAll(place => place.Share > 0),
            place =>
                [
                    Where(place.Main.Segment),
                    Cell.Share(place.Share),
                    place.Main.NeverTested
                        ? new Cell(Of($"""<span class="tag">never</span>"""), 0)
                        : Cell.Number(place.Main.TestRate),
                    Cell.Number(place.Main.UseRate),
                ]
        );

    private Markup Limits() =>
        HtmlTable.From(
            "Code that repeats with no known limit",
            [Column.Text("Where"), new("Effect"), Column.Text("Kind"), new("Mean in test"), Column.Text("Why")],
            findings.Worst?.Unbounded ?? [],
            limit =>
                [
                    Where(limit.Segment),
                    Cell.Number(limit.Effect),
                    LimitsFile.Word(limit.Kind),
                    Cell.Number(limit.ObservedMean),
                    limit.Why,
                ]
        );

    private Markup Decisions() =>
        HtmlTable.From(
            "Decisions, least fairly tested first",
            [Column.Text("Where"), new("Times too rare"), Column.Text("Outcome"), new("Fair"), new("Tested")],
            findings.Fair?.Decisions ?? [],
            decision =>
                [
                    Where(decision.Segment, decision.Condition),
                    Cell.Number(decision.Shortfall),
                    Stacked(decision.Outcomes.Select(outcome => outcome.Label)),
                    Stacked(decision.Outcomes.Select(outcome => FairView.Share(outcome.FairShare))),
                    Stacked(
                        decision.Outcomes.Select(outcome =>
                            outcome.TestedShare is { } share ? Numbers.Percent(share) : "-"
                        )
                    ),
                ]
        );

    private static Markup Stacked(IEnumerable<string> lines, string style = "item") =>
        Join(lines.Select(line => Of($"""<div class="{style}">{line}</div> """)));

    private Markup Where(SegmentInfo segment, string? quote = null)
    {
        quote ??= findings.Sources.Describe(segment, LongestQuote).Split('\n', 2).ElementAtOrDefault(1)?.Trim();
        return Of($"{Link(code.Href(segment), segment.Place)}{(quote is null ? Empty : Of($" <code>{quote}</code>"))}");
    }
}
