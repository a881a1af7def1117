using System.IO.Compression;
using System.Text;
using ProfileScaler.Reports.Outputs;
using static ProfileScaler.Reports.ReportDocument.Html.Markup;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>
/// Each file with its lines' rates. The first few are plain HTML. The others are packed, and the page's script unpacks
/// one when it is opened, which keeps a large report small and quick.
/// </summary>
internal sealed class SourceSection(Findings findings, CodeIndex code, IReadOnlyDictionary<string, string> graphAnchors)
{
    private const int MostPlainCharacters = 600_000;
    private const int MostPackedCharacters = 16_000_000;
    private const int MostSegmentsOpen = 200;
    private const int LongestLine = 400;

    public Markup Render()
    {
        var (plain, packed) = (0L, 0L);
        var units = new List<Markup>();
        foreach (var unit in code.Units)
        {
            var body =
                packed > MostPackedCharacters
                    ? Of($"<p>Its lines are left out, to keep the report small.</p>")
                    : Body(unit);
            if (packed <= MostPackedCharacters && (plain += body.Text.Length) > MostPlainCharacters)
            {
                body = Of($"""<div data-packed="{new Markup(Pack(body.Text))}"></div>""");
                packed += body.Text.Length;
            }

            var untested = unit.Rows.Count(row => row.NeverTested) is > 0 and var count
                ? Of($""" <span class="tag">{Numbers.Count(count)} never tested</span>""")
                : Empty;
            units.Add(
                Of(
                    $"""<details class="unit" id="{unit.Anchor}"{(unit.Number == 0 && packed == 0 && unit.Rows.Count <= MostSegmentsOpen ? new(" open") : Empty)}><summary><b>{Numbers.Percent(unit.Share)}</b> {unit.ShortName}{untested}</summary>{body}</details>{"\n"}"""
                )
            );
        }

        return Of(
            $"""<p>Rates are executions per demand. A segment's share stands on its first line.</p><div class="units">{units}</div>"""
        );
    }

    private static string Pack(string html)
    {
        using var buffer = new MemoryStream();
        using (var zip = new GZipStream(buffer, CompressionLevel.Optimal))
        {
            zip.Write(Encoding.UTF8.GetBytes(html));
        }

        return Convert.ToBase64String(buffer.ToArray());
    }

    private Markup Body(CodeUnit unit)
    {
        var text = unit.IsFile ? findings.Sources.File(unit.Name)?.Lines : null;
        var byLine = unit
            .Rows.SelectMany(
                (row, index) =>
                    unit.IsFile
                        ? row.Segment.Lines.Append(row.Segment.Line!.Value).Distinct().Select(line => (line, row))
                        : [(index + 1, row)]
            )
            .ToLookup(entry => entry.line, entry => entry.row);
        var lines = Enumerable.Range(1, text?.Length ?? 0).Union(byLine.Select(line => line.Key)).Order();
        var note =
            !unit.IsFile ? "This code has no source lines, so each row is a segment."
            : text is null ? $"{unit.Name} was not found as it was compiled; give --source."
            : unit.Name;
        var graphsShown = new HashSet<string>();
        return Of(
            $"""
            <p class="path">{note}</p><div class="scroll" role="region" aria-label="{unit.ShortName}" tabindex="0"><table class="source">
            <thead><tr><th scope="col">{(
                unit.IsFile ? "Line" : "Row"
            )}<th scope="col">Test rate<th scope="col">{code.UseName}<th scope="col">Share<th scope="col">Code</thead>
            <tbody>{lines.Select(line =>
                Line(unit, line, [.. byLine[line]], text?.ElementAtOrDefault(line - 1), graphsShown)
            )}</tbody></table></div>
            """
        );
    }

    // Cells and rows have no end tags, which HTML allows, and which saves a third of the size.
    private Markup Line(CodeUnit unit, int line, List<CodeRow> rows, string? text, HashSet<string> graphsShown)
    {
        text = text is null
            ? null
            : PlainText.Shorten(text.Replace("\t", "    ", StringComparison.Ordinal), LongestLine);
        if (rows.Count == 0)
        {
            return Of($"""<tr id="{unit.Anchor}-{line}"><td>{line}<td><td><td><td>{text}""");
        }

        var starting = rows.FindAll(row => !unit.IsFile || row.Segment.Line == line);
        var (main, share) = CodeIndex.Place(starting.Count > 0 ? starting : rows);
        var style =
            main.NeverTested ? "untested"
            : main.UseRate >= 10 * main.TestRate && main.UseRate > 0 ? "thin"
            : "code";
        var graph =
            main.Segment.Method is { } method
            && graphAnchors.TryGetValue(method, out var anchor)
            && graphsShown.Add(method)
                ? Of($""" <a class="tag" href="#{anchor}">flow graph</a>""")
                : Empty;
        return Of(
            $"""
            <tr id="{unit.Anchor}-{line}" class="{style}"><td>{line}<td>{CodeIndex.TestRate(main)}<td>{Numbers.Rounded(
                main.UseRate
            )}<td>{(starting.Count > 0 && share > 0 ? Numbers.Percent(share) : "")}<td>{text
                ?? main.Segment.Method
                ?? main.Segment.Id}{graph}
            """
        );
    }
}
