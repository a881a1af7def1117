using ProfileScaler.Reports.ProfileViews;
using ProfileScaler.Scaling.Changes;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>The top of the page: the answer, any picks, the key figures, what to do next, and the warnings.</summary>
internal sealed class OpeningSection(Findings findings, CodeIndex code)
{
    public Markup Render()
    {
        var headlines = new Headlines(findings);
        var figures = headlines.Figures().Select(FigureItem);
        var obstacle = headlines.Obstacle() is string text ? Markup.Of($"<p>{text}</p>") : Markup.Empty;
        var ranking = headlines.Ranking() is string model ? Markup.Of($"<p>{model}</p>") : Markup.Empty;
        var warnings = HtmlTable.List("Warnings", findings.Warnings);
        return Markup.Of(
            $"""
            <section id="answer"><h1>{headlines.Answer()}</h1>{Change(headlines)}{AlarmParagraph(
                headlines.Alarm()
            )}{Picks()}
            <dl class="figures">{figures}</dl>{obstacle}
            {StepList()}{ranking}{warnings}</section>

            """
        );
    }

    private static Markup AlarmParagraph(string? alarm)
    {
        if (alarm is null)
        {
            return Markup.Empty;
        }

        return Markup.Of($"""<p class="alarm"><span aria-hidden="true">▲</span> {alarm}</p>""");
    }

    private static Markup FigureItem(KeyFigure figure) =>
        Markup.Of($"<div><dt>{figure.Name}</dt><dd><b>{figure.Value}</b> {figure.Note}</dd></div>");

    private Markup Change(Headlines headlines)
    {
        if (headlines.Change is null)
        {
            return Markup.Empty;
        }

        Cell[] CellsOf(ChangedLine line)
        {
            var href = code.Href(line.Segment);
            var place = href is null ? Markup.Of($"{line.Segment.Place}") : Markup.Link(href, line.Segment.Place);
            var share = Cell.Number(line.Row.FieldReachShare, value =>
                Numbers.Percent(value) + CarriedUseView.Mark(line.Segment)
            );
            return [share, ChangeView.Describe(line.Cause), place];
        }

        var columns = headlines.Change.Table().Columns;
        var table = HtmlTable.From(ChangeView.Title, columns, headlines.Change.Lines, CellsOf, interactive: false);
        return Markup.Of($"{table}<p>{headlines.WholeProgram()!}</p>");
    }

    private Markup Picks()
    {
        var picks = PickList.Of(findings);
        if (picks is null)
        {
            return Markup.Empty;
        }

        var list = Markup.Of($"""<ol class="steps">{picks.Items.ConvertAll(StepItem)}</ol>""");
        return Markup.Of($"<h2>{PickList.Title}</h2><p>{picks.Answer}</p>{list}<p>{PicksView.Caution}</p>");
    }

    private Markup StepList()
    {
        var items = NextSteps.For(findings).ConvertAll(StepItem);
        if (items.Count == 0)
        {
            return Markup.Empty;
        }

        return Markup.Of($"""<h2>What to do next</h2><ol class="steps">{items}</ol>""");
    }

    private Markup StepItem(NextStep step)
    {
        var href = step.Segment is null ? null : code.Href(step.Segment);
        if (href is null)
        {
            return Markup.Of($"<li>{step.Text}</li>");
        }

        var link = Markup.Link(href, "Show the code");
        return Markup.Of($"<li>{step.Text} {link}</li>");
    }
}
