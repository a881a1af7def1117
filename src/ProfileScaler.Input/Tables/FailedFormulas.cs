using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace ProfileScaler.Input.Tables;

/// <summary>
/// Finds the cells of an .xlsx sheet that hold an error, or a formula that was never calculated. ExcelDataReader shows
/// them as blank, so they would pass unnoticed in an optional column. This class reads the sheet's XML itself:
/// <code><![CDATA[
/// <row r="3">
///   <c r="B3" t="e"><f>1/0</f><v>#DIV/0!</v></c>    an error
///   <c r="C3"><f>A3*2</f></c>                       a formula with no value
/// </row>
/// ]]></code>
/// Here c is a cell, r a position, t a type, f a formula and v a value.
/// </summary>
internal static class FailedFormulas
{
    private const string NumberType = "n";
    private const string ErrorType = "e";
    private const int LettersInAlphabet = 26;
    private const int BeforeFirstColumn = -1;

    /// <summary>The error or formula in each such cell, as text to quote to the user.</summary>
    public static Dictionary<CellAddress, string> Find(ZipArchive archive, string sheetName)
    {
        Dictionary<CellAddress, string> failures = [];
        using var xml = OpenPart(archive, SheetPart(archive, sheetName));
        var line = 0;
        var column = BeforeFirstColumn;
        while (xml.Read())
        {
            // A row or cell that states no position follows the one before it.
            if (IsAtElement(xml, "row"))
            {
                var rowNumber = xml.GetAttribute("r");
                line = rowNumber is null ? line + 1 : int.Parse(rowNumber, CultureInfo.InvariantCulture);
                column = BeforeFirstColumn;
            }
            else if (IsAtElement(xml, "c"))
            {
                var reference = xml.GetAttribute("r");
                column = reference is null ? column + 1 : ColumnOf(reference);
                var failure = ReadFailure(xml);
                if (failure is not null)
                {
                    failures[new CellAddress(line, column)] = failure;
                }
            }
        }

        return failures;
    }

    private static bool IsAtElement(XmlReader xml, string name) =>
        xml.NodeType == XmlNodeType.Element && xml.LocalName == name;

    /// <summary>Reads the cell at which the reader stands, and gives its error or formula if it failed.</summary>
    private static string? ReadFailure(XmlReader xml)
    {
        var type = xml.GetAttribute("t") ?? NumberType;
        if (type is not (NumberType or ErrorType))
        {
            return null;
        }

        using var subtree = xml.ReadSubtree();
        var cell = XElement.Load(subtree);
        var value = cell.Element(cell.Name.Namespace + "v")?.Value;
        if (type == ErrorType)
        {
            return value ?? "#N/A";
        }

        var formula = cell.Element(cell.Name.Namespace + "f")?.Value;
        var isUncalculated = formula is not null && string.IsNullOrEmpty(value);
        return isUncalculated ? $"={formula}" : null;
    }

    /// <summary>The column of a reference such as "AB12": A is 0, Z is 25 and AA is 26.</summary>
    private static int ColumnOf(string reference)
    {
        var columnFromOne = 0;
        foreach (var letter in reference.TakeWhile(char.IsAsciiLetter))
        {
            var letterFromOne = char.ToUpperInvariant(letter) - 'A' + 1;
            columnFromOne = (columnFromOne * LettersInAlphabet) + letterFromOne;
        }

        return columnFromOne - 1;
    }

    /// <summary>
    /// The path of the sheet's part, which is its file in the archive. The workbook gives the sheet an id, and the
    /// list of relationships gives that id a path.
    /// </summary>
    private static string SheetPart(ZipArchive archive, string sheetName)
    {
        var sheet = Elements(archive, "xl/workbook.xml")
            .First(element => element.Name.LocalName == "sheet" && element.Attribute("name")?.Value == sheetName);
        var id = sheet.Attributes().First(attribute => attribute.Name.LocalName == "id").Value;

        var relationships = Elements(archive, "xl/_rels/workbook.xml.rels");
        var relationship = relationships.First(element => element.Attribute("Id")?.Value == id);
        var target = relationship.Attribute("Target")!.Value;

        var isFromRoot = target.StartsWith('/');
        return isFromRoot ? target[1..] : $"xl/{target}";
    }

    private static IEnumerable<XElement> Elements(ZipArchive archive, string part)
    {
        using var xml = OpenPart(archive, part);
        return XDocument.Load(xml).Descendants();
    }

    private static XmlReader OpenPart(ZipArchive archive, string part)
    {
        var entry = archive.Entries.First(candidate => HasPath(candidate, part));
        return XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
    }

    private static bool HasPath(ZipArchiveEntry entry, string path) =>
        entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase);
}
