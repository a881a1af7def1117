using ProfileScaler.Reports.ProfileViews;
using ProfileScaler.Scaling.Changes;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>The top of the page: the gates, the answer, picks, key figures, what to do next, and warnings.</summary>
internal sealed class OpeningSection(Findings findings, CodeIndex code)
{
    public Markup Render()
    {
        var headlines = new Headlines(findings);
        var figures = headlines.Figures().Select(FigureItem);
        var obstacle = Note(headlines.Obstacle());
        var ranking = Note(headlines.Ranking());
        var warnings = HtmlTable.List("Warnings", findings.Warnings);
        return Markup.Of(
            $"""
            <section id="answer">{Verdicts()}<h1>{headlines.Answer()}</h1>{Change(headlines)}{AlarmParagraph(
                headlines.Alarm()
            )}{Note(headlines.Unused())}{Picks()}
            <dl class="figures">{figures}</dl>{obstacle}
            {StepList()}{ranking}{warnings}</section>

            """
        );
    }

    private static Markup Note(string? text) => text is null ? Markup.Empty : Markup.Of($"<p>{text}</p>");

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

    private Markup Verdicts()
    {
        var verdicts = findings.Verdicts;
        if (verdicts.Count == 0)
        {
            return Markup.Empty;
        }

        var overall = $"{GateVerdict.Overall(verdicts)}.";
        var lead = GateVerdict.AnyFailed(verdicts) ? AlarmParagraph(overall) : Markup.Of($"<p><b>{overall}</b></p>");
        var items = verdicts.Select(verdict => Markup.Of($"<li><b>{verdict.Word}:</b> {verdict.Finding}</li>"));
        var hints = GateVerdict.HintsOf(verdicts).Select(Note);
        return Markup.Of($"""<div class="gates">{lead}<ul>{items}</ul>{hints}</div>""");
    }

    private Markup Change(Headlines headlines)
    {
        if (headlines.Change is null)
        {
            return Markup.Empty;
        }

        Cell[] CellsOf(ChangedLine line)
        {
            var href = code.Href(line.Segment);
            var place = Markup.Link(href, findings.Parts.PlaceOf(line.Segment));
            var share = Cell.Number(line.Row.FieldReachShare, value =>
                Numbers.Percent(value) + CarriedUseView.Mark(line.Segment)
            );
            return [share, ChangeView.Describe(line.Cause), place];
        }

        var columns = headlines.Change.Table().Columns;
        var table = HtmlTable.From(ChangeView.Title, columns, headlines.Change.Lines, CellsOf, interactive: false);
        return Markup.Of($"{table}{Note(headlines.AssumedUseNote())}<p>{headlines.WholeProgram()!}</p>");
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
        var quote = step.Code is null ? Markup.Empty : Markup.Of($" <code>{step.Code}</code>");
        if (href is null)
        {
            return Markup.Of($"<li>{step.Text}{quote}</li>");
        }

        var link = Markup.Link(href, "Show the code");
        return Markup.Of($"<li>{step.Text}{quote} {link}</li>");
    }
}
