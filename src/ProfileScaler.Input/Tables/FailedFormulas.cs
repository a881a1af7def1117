using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace ProfileScaler.Input.Tables;

/// <summary>Finds the cells that hold an error or a formula never calculated, which ExcelDataReader shows as blank.</summary>
internal static class FailedFormulas
{
    /// <summary>The error or formula in each such cell, by line (from 1) and column (from 0).</summary>
    public static Dictionary<(int Line, int Column), string> Find(ZipArchive archive, string sheetName)
    {
        Dictionary<(int, int), string> failures = [];
        using var xml = OpenPart(archive, SheetPart(archive, sheetName));
        var (line, column) = (0, -1);
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                (line, column) = (
                    xml.GetAttribute("r") is { } number ? int.Parse(number, CultureInfo.InvariantCulture) : line + 1,
                    -1
                );
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = xml.GetAttribute("r") is { } reference ? ColumnOf(reference) : column + 1;
                if (xml.GetAttribute("t") is null or "n" or "e" && Failure(xml) is { } failure)
                {
                    failures[(line, column)] = failure;
                }
            }
        }

        return failures;
    }

    private static string? Failure(XmlReader xml)
    {
        using var subtree = xml.ReadSubtree();
        var cell = XElement.Load(subtree);
        var value = cell.Element(cell.Name.Namespace + "v")?.Value;
        var formula = cell.Element(cell.Name.Namespace + "f")?.Value;
        return cell.Attribute("t")?.Value == "e" ? value ?? "#N/A"
            : formula is not null && string.IsNullOrEmpty(value) ? $"={formula}"
            : null;
    }

    private static int ColumnOf(string reference) =>
        reference
            .TakeWhile(char.IsAsciiLetter)
            .Aggregate(0, (column, letter) => (column * 26) + char.ToUpperInvariant(letter) - 'A' + 1) - 1;

    private static string SheetPart(ZipArchive archive, string sheetName)
    {
        var sheet = Elements(archive, "xl/workbook.xml")
            .First(element => element.Name.LocalName == "sheet" && element.Attribute("name")?.Value == sheetName);
        var id = sheet.Attributes().First(attribute => attribute.Name.LocalName == "id").Value;
        var target = Elements(archive, "xl/_rels/workbook.xml.rels")
            .First(element => element.Attribute("Id")?.Value == id)
            .Attribute("Target")!
            .Value;
        return target.StartsWith('/') ? target[1..] : $"xl/{target}";
    }

    private static IEnumerable<XElement> Elements(ZipArchive archive, string part)
    {
        using var xml = OpenPart(archive, part);
        return XDocument.Load(xml).Descendants();
    }

    private static XmlReader OpenPart(ZipArchive archive, string part) =>
        XmlReader.Create(
            archive
                .Entries.First(entry =>
                    entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase)
                )
                .Open(),
            new XmlReaderSettings { CloseInput = true }
        );
}
