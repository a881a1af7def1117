namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>
/// Puts the HTML report together from its sections. The page holds its own style sheet and script, so it needs no
/// other file, and its content security policy forbids it to fetch one.
/// </summary>
internal sealed class ReportPage(Findings findings)
{
    private const string SecurityPolicy =
        "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

    private const string Viewport = "width=device-width, initial-scale=1";

    private readonly CodeIndex code = new(findings);

    private bool HasCode => code.Rows.Count > 0;

    public Markup Render()
    {
        var sections = Sections();
        var opening = new OpeningSection(findings, code).Render();
        var navigation = sections.Select(NavigationLink);
        var subject = Subject();
        var policy = Markup.Unescaped(SecurityPolicy);
        return Markup.Of(
            $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="{Viewport}">
            <meta http-equiv="Content-Security-Policy" content="{policy}"><link rel="icon" href="data:,">
            <title>ProfileScaler: {subject}</title><style>{Resource("report.css")}</style></head><body>
            <header><p><b>ProfileScaler</b> {subject}</p><nav aria-label="Sections">{navigation}</nav></header>
            <main>{opening}{sections.Select(SectionElement)}</main>
            <script>{Resource("report.js")}</script></body></html>

            """
        );
    }

    private static Markup NavigationLink(Section section)
    {
        var link = Markup.Link($"#{section.Id}", section.Title);
        return Markup.Of($"{link} ");
    }

    private static Markup SectionElement(Section section) =>
        Markup.Of($"<section id=\"{section.Id}\"><h2>{section.Title}</h2>{section.Body}</section>\n");

    private static Markup SavedResultBlock(SavedResult result)
    {
        var fileName = Path.GetFileName(result.Path);
        var details = result.Parts.Select(HtmlTable.From);
        return Markup.Of($"""<h3>{fileName}</h3><p class="lead">{result.Answer}</p>{details}""");
    }

    /// <summary>The text of a file that is embedded in this assembly.</summary>
    private static Markup Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return Markup.Unescaped(reader.ReadToEnd());
    }

    /// <summary>The sections that follow the opening, without those that have nothing to show.</summary>
    private List<Section> Sections()
    {
        // The graphs are made first, because the source section links to those that were drawn.
        var graphs = GraphSection.Of(findings, code);
        List<Section> sections =
        [
            new("charts", "Charts", Charts()),
            new("recommendations", "Recommendations", new AdviceSection(findings, code).Render()),
            new("results", "Bounds and plans", Markup.Join(findings.Results.Select(SavedResultBlock))),
            new("source", "Source", Source(graphs)),
            new("graphs", "Flow graphs", graphs.Body),
            new("assessor", "For the assessor", new AssessorSection(findings, code).Render()),
        ];
        return sections.FindAll(section => section.Body.Text.Length > 0);
    }

    private Markup Charts()
    {
        if (!HasCode)
        {
            return Markup.Empty;
        }

        var rates = new RateCharts(code);
        Markup[] charts =
        [
            rates.Scatter(),
            rates.SortedRates(),
            GrowthChart.Of(findings, code),
            new ShareMap(code).Render(),
        ];
        return Markup.Of($"""<div class="charts">{charts}</div>""");
    }

    private Markup Source(GraphSection graphs) =>
        HasCode ? new SourceSection(findings, code, graphs.AnchorsByMethod).Render() : Markup.Empty;

    /// <summary>What the report is about, in a few words for its title.</summary>
    private string Subject()
    {
        if (findings.Test is null)
        {
            return "bounds and plans";
        }

        var subject = $"tested by {Path.GetFileName(findings.Test.Name)}";
        if (findings.Options.Field is not null)
        {
            subject += $", used as in {Path.GetFileName(findings.Options.Field.Name)}";
        }

        return subject;
    }

    /// <summary>A section of the page, with the id that the navigation bar links to.</summary>
    private sealed record Section(string Id, string Title, Markup Body);
}
