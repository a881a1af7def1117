using System.IO.Compression;
using System.Text;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>
/// The page's source files, greatest share first, each under a heading that folds it away. To keep a large report
/// small and quick, only the first files are plain HTML. The next are packed, and the page's script unpacks one when it
/// is opened. Once too much is packed, the remaining files have only their headings.
/// </summary>
internal sealed class SourceSection(Findings findings, CodeIndex code, IReadOnlyDictionary<string, string> graphAnchors)
{
    private const int MostPlainCharacters = 600_000;
    private const int MostPackedCharacters = 16_000_000;

    /// <summary>The first file starts unfolded, unless it is packed or has more segments than this.</summary>
    private const int MostSegmentsOpen = 200;

    public Markup Render()
    {
        long charactersBeforePacking = 0;
        long packedCharacters = 0;
        List<Markup> units = [];
        foreach (var unit in code.Units)
        {
            if (packedCharacters > MostPackedCharacters)
            {
                var note = Markup.Of($"<p>Its lines are left out, to keep the report small.</p>");
                units.Add(FoldingUnit(unit, note, isOpen: false));
                continue;
            }

            var table = new SourceTable(unit, code, findings.Sources, graphAnchors).Render();
            charactersBeforePacking += table.Text.Length;
            if (charactersBeforePacking > MostPlainCharacters)
            {
                var packed = Pack(table);
                packedCharacters += packed.Text.Length;
                units.Add(FoldingUnit(unit, packed, isOpen: false));
                continue;
            }

            var isOpen = unit.Number == 0 && unit.Rows.Count <= MostSegmentsOpen;
            units.Add(FoldingUnit(unit, table, isOpen));
        }

        return Markup.Of(
            $"<p>Rates are executions per demand. A segment's share stands on its first line.</p>"
                + $"""<div class="units">{units}</div>"""
        );
    }

    private static Markup FoldingUnit(CodeUnit unit, Markup body, bool isOpen)
    {
        var openAttribute = isOpen ? Markup.Of($" open") : Markup.Empty;
        return Markup.Of(
            $"""<details class="unit" id="{unit.Anchor}"{openAttribute}>"""
                + $"<summary><b>{Numbers.Percent(unit.Share)}</b> {unit.ShortName}{NeverTestedTag(unit)}</summary>"
                + $"{body}</details>\n"
        );
    }

    private static Markup NeverTestedTag(CodeUnit unit)
    {
        var count = unit.Rows.Count(row => row.NeverTested);
        if (count == 0)
        {
            return Markup.Empty;
        }

        return Markup.Of($""" <span class="tag">{Numbers.Count(count)} never tested</span>""");
    }

    /// <summary>An empty element that carries the content in an attribute, as gzip in Base64.</summary>
    private static Markup Pack(Markup content)
    {
        using var buffer = new MemoryStream();
        using (var zip = new GZipStream(buffer, CompressionLevel.Optimal))
        {
            zip.Write(Encoding.UTF8.GetBytes(content.Text));
        }

        // Base64 has no character that needs escaping.
        var base64 = Markup.Unescaped(Convert.ToBase64String(buffer.ToArray()));
        return Markup.Of($"""<div data-packed="{base64}"></div>""");
    }
}
