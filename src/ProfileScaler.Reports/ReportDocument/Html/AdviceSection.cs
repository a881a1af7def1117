using ProfileScaler.Flow;
using ProfileScaler.Profiles;
using ProfileScaler.Reports.ProfileViews;
using ProfileScaler.Scaling;
using ProfileScaler.Scaling.Recommending;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>The page's recommendations, as tables. A table with no rows is left out.</summary>
internal sealed class AdviceSection(Findings findings, CodeIndex code)
{
    private const int LongestQuote = 90;

    private bool ShowsFieldReach => code.RanksByReach && code.HasField;

    public Markup Render()
    {
        Markup[] whatToTest = findings.RanksByReach ? [Methods(), Mix()] : [Mix(), Holes()];
        return Markup.Join([.. whatToTest, LeftOut(), Places(), MissingLimits(), Decisions()]);
    }

    private static Cell[] MixRow(MixEntry entry)
    {
        var runs = Cell.Number(entry.Runs, count => Numbers.Count((long)count));
        return [RecommendationWording.NameOf(entry), Cell.Share(entry.Weight), runs];
    }

    private static string ScaleChange(Recommendation advice)
    {
        if (advice.Before is null || advice.After is null)
        {
            return "";
        }

        var before = Numbers.Bound(advice.Before.ScaleFactor);
        var after = Numbers.Bound(advice.After.ScaleFactor);
        return $" The scale factor would go from {before} to {after}.";
    }

    /// <summary>Several lines in one cell.</summary>
    private static Markup Stacked(IEnumerable<string> lines, string cssClass = "item") =>
        Markup.Join(lines.Select(line => Markup.Of($"""<div class="{cssClass}">{line}</div> """)));

    /// <summary>The tests or scenarios to run more cases of, and what that would achieve.</summary>
    private Markup Mix()
    {
        var advice = findings.Advice;
        if (advice is null || advice.Mix.IsEmpty)
        {
            return Markup.Empty;
        }

        var answer = RecommendationWording.AnswerOfMix(advice) + ScaleChange(advice);
        var whyScaleRises = RecommendationWording.WhyScaleRises(advice);
        Column[] columns = [Column.Text("Like"), Column.Number("Share of runs"), Column.Number("Runs")];
        var chosen = RecommendationWording.ChosenCandidates(advice);
        var table = HtmlTable.From("Write more cases like these", columns, chosen, MixRow);
        return Markup.Of($"<p>{answer} {whyScaleRises} {RecommendationWording.FreshInputs}</p>{table}");
    }

    private Markup LeftOut()
    {
        var sentences = findings.Advice is null ? [] : RecommendationWording.LeftOut(findings.Advice);
        return Markup.Join(sentences.Select(sentence => Markup.Of($"<p>{sentence}</p>")));
    }

    /// <summary>The holes by method, in a table for each urgency.</summary>
    private Markup Methods()
    {
        if (findings.Advice is null)
        {
            return Markup.Empty;
        }

        var items = new RecommendationItems(findings.Advice);
        Column[] columns =
        [
            Column.Text("Where"),
            Column.Number("Share"),
            Column.Text("Problem"),
            Column.Text("Reached when"),
        ];
        var tables = Enum.GetValues<Urgency>()
            .Select(urgency =>
                HtmlTable.From(items.Title(urgency), columns, items.Of(urgency), item => MethodRow(item, items))
            );
        return Markup.Join(tables);
    }

    private Cell[] MethodRow(MethodHoles item, RecommendationItems items)
    {
        var segment = item.First.Segments[0];
        var link = Markup.Link(code.Href(segment), RecommendationItems.Name(item));
        var quote = item.HasStartingLine ? findings.Sources.Quote(segment, LongestQuote) : null;
        return
        [
            quote is null ? link : Markup.Of($"{link} <code>{quote}</code>"),
            Cell.Share(item.Share),
            $"{items.Finding(item)} {RecommendationItems.OtherLines(item)}".TrimEnd(),
            Stacked(item.Conditions, "condition"),
        ];
    }

    private Markup Holes()
    {
        var title = findings.Advice?.After is null ? "Holes" : "Holes that the plan leaves";
        Column[] columns =
        [
            Column.Text("Where"),
            Column.Number("Share"),
            Column.Number("Module tests"),
            Column.Text("Problem"),
            Column.Text("Reached when"),
        ];
        return HtmlTable.From(title, columns, findings.Advice?.Holes ?? [], HoleRow);
    }

    private Cell[] HoleRow(Hole hole) =>
        [
            WhereFolded(hole.Segments[0]),
            Cell.Share(hole.Share),
            Cell.Number(hole.ModuleExecutions, Numbers.Bound),
            Stacked([RecommendationWording.Describe(hole.Kind)]),
            Stacked(hole.Conditions, "condition"),
        ];

    private Markup Places()
    {
        Column[] columns =
        [
            Column.Text("Where"),
            Column.Number("Share"),
            Column.Number(code.RanksByReach ? "Tests" : "Test rate"),
            Column.Number(ShowsFieldReach ? "Field demands" : code.UseRateName),
        ];
        var places = code.RankedPlaces();
        return HtmlTable.From($"Lines that drive {code.TotalName}", columns, places, PlaceRow);
    }

    private Cell[] PlaceRow(CodePlace place)
    {
        var main = place.Main;
        var tests = main.NeverTested
            ? new Cell(Markup.Of($"""<span class="tag">never</span>"""), SortValue: 0)
            : Cell.Number(code.RanksByReach ? main.TestReach : main.TestRate);
        var use = ShowsFieldReach ? Cell.Number(main.FieldReachShare, Numbers.Percent) : Cell.Number(main.UseRate);
        var where = Markup.Of($"{WhereFolded(main.Segment)}{findings.NoteOn(main.Segment)}");
        return [where, Cell.Share(place.Share), tests, use];
    }

    private Markup MissingLimits()
    {
        Column[] columns =
        [
            Column.Text("Where"),
            Column.Text("Method"),
            Column.Number("Effect"),
            Column.Text("Kind"),
            Column.Number("Mean in test"),
            Column.Text("Why"),
        ];
        var limits = findings.Worst?.Unbounded ?? [];
        return HtmlTable.From("Code that repeats with no known limit", columns, limits, MissingLimitRow);
    }

    private Cell[] MissingLimitRow(MissingLimit limit) =>
        [
            Where(limit.Segment),
            limit.Segment.Method ?? limit.Key,
            Cell.Number(limit.Effect),
            LimitsFile.Word(limit.Kind),
            Cell.Number(limit.ObservedMean),
            limit.Why,
        ];

    private Markup Decisions()
    {
        Column[] columns =
        [
            Column.Text("Where"),
            Column.Number("Times too rare"),
            Column.Text("Outcome"),
            Column.Number("Fair"),
            Column.Number("Tested"),
        ];
        var decisions = findings.Fair?.Decisions ?? [];
        return HtmlTable.From("Decisions, least fairly tested first", columns, decisions, DecisionRow);
    }

    private Cell[] DecisionRow(FairDecision decision) =>
        [
            Where(decision.Segment, decision.Condition),
            Cell.Number(decision.Shortfall),
            Stacked(decision.Outcomes.Select(outcome => outcome.Label)),
            Stacked(decision.Outcomes.Select(FairView.FairPercent)),
            Stacked(decision.Outcomes.Select(outcome => Numbers.PercentOrDash(outcome.TestedShare))),
        ];

    /// <summary>The place of a row that, in generated code, stands for a whole member.</summary>
    private Markup WhereFolded(SegmentInfo segment) =>
        segment.GeneratedMember is null ? Where(segment) : Markup.Link(code.Href(segment), segment.ListedPlace);

    /// <summary>A link to a segment, followed by the given quote or else by an excerpt of its code.</summary>
    private Markup Where(SegmentInfo segment, string? quote = null)
    {
        var link = Markup.Link(code.Href(segment), segment.Place);
        var shownQuote = quote ?? Excerpt(segment);
        return shownQuote is null ? link : Markup.Of($"{link} <code>{shownQuote}</code>");
    }

    private string? Excerpt(SegmentInfo segment)
    {
        var placeAndExcerpt = findings.Sources.Describe(segment, LongestQuote).Split('\n', 2);
        return placeAndExcerpt.Length > 1 ? placeAndExcerpt[1].Trim() : null;
    }
}
