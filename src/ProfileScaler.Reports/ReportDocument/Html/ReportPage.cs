using static ProfileScaler.Reports.ReportDocument.Html.Markup;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>Puts the page together. It needs no other file, and its policy forbids it to fetch one.</summary>
internal sealed class ReportPage(Findings findings)
{
    private const string Policy =
        "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

    private readonly Headlines headlines = new(findings);
    private readonly CodeIndex code = new(findings);

    public Markup Render()
    {
        var (charts, graphs, hasCode) = (
            new Charts(findings, code),
            new GraphSection(findings, code),
            code.Rows.Count > 0
        );
        (string Id, string Title, Markup Body)[] all =
        [
            (
                "charts",
                "Charts",
                hasCode
                    ? Of(
                        $"""<div class="charts">{charts.Scatter()}{charts.SortedRates()}{charts.Growth()}{ShareMap.Of(code)}</div>"""
                    )
                    : Empty
            ),
            ("recommendations", "Recommendations", new AdviceSection(findings, code).Render()),
            ("results", "Bounds and plans", Join(findings.Results.Select(Result))),
            ("source", "Source", hasCode ? new SourceSection(findings, code, graphs.Anchors).Render() : Empty),
            ("graphs", "Flow graphs", graphs.Render()),
            ("assessor", "For the assessor", new AssessorSection(findings, code).Render()),
        ];
        var sections = Array.FindAll(all, section => section.Body != Empty);
        return Of(
            $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{new Markup(Policy)}"><link rel="icon" href="data:,">
            <title>ProfileScaler: {Subject()}</title><style>{Resource("report.css")}</style></head><body>
            <header><p><b>ProfileScaler</b> {Subject()}</p><nav aria-label="Sections">{sections.Select(section =>
                Of($"{Link($"#{section.Id}", section.Title)} ")
            )}</nav></header>
            <main>{Opening()}{sections.Select(section =>
                Of($"""<section id="{section.Id}"><h2>{section.Title}</h2>{section.Body}</section>{"\n"}""")
            )}</main>
            <script>{Resource("report.js")}</script></body></html>

            """
        );
    }

    private static Markup Result(SavedResult result) =>
        Of(
            $"""<h3>{Path.GetFileName(result.Path)}</h3><p class="lead">{result.Answer}</p>{result.Parts.Select(HtmlTable.From)}"""
        );

    private static Markup Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return new Markup(reader.ReadToEnd());
    }

    private string Subject() =>
        findings.Test is { } test
            ? $"tested by {Path.GetFileName(test.Name)}{(findings.Options.Field is { } field ? $", used as in {Path.GetFileName(field.Name)}" : "")}"
            : "bounds and plans";

    private Markup Opening()
    {
        var steps = headlines
            .NextSteps()
            .ConvertAll(step =>
                Of(
                    $"<li>{step.Text}{(step.Segment is { } segment && code.Href(segment) is { } href ? Of($" {Link(href, "Show the code")}") : Empty)}</li>"
                )
            );
        return Of(
            $"""
            <section id="answer"><h1>{headlines.Answer}</h1>{(
                headlines.Alarm is { } alarm
                    ? Of($"""<p class="alarm"><span aria-hidden="true">▲</span> {alarm}</p>""")
                    : Empty
            )}
            <dl class="figures">{headlines.Figures().Select(figure =>
                Of($"<div><dt>{figure.Name}</dt><dd><b>{figure.Value}</b> {figure.Note}</dd></div>")
            )}</dl>
            {(
                steps.Count > 0 ? Of($"""<h2>What to do next</h2><ol class="steps">{steps}</ol>""") : Empty
            )}{HtmlTable.List("Warnings", findings.Warnings)}</section>

            """
        );
    }
}
