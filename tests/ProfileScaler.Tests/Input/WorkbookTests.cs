using System.IO.Compression;
using ProfileScaler.Input;
using ProfileScaler.Input.Tables;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Input;

public sealed class WorkbookTests : IDisposable
{
    private const string Spreadsheet = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private static readonly string Head = Row(3, Text("Component"), Text("Time"));

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Stored_numbers_ignore_the_decimal_mark_while_typed_ones_follow_it()
    {
        var table = Read(
            Row(1, Text("Title")) + Head + Row(4, Text("a"), "><v>1.125</v>") + Row(6, Text("b"), Text("1.125"))
        );
        Assert.Equal(
            [(4, "a", 1.125), (6, "b", 1125)],
            table.Rows.Select(row => (row.Line, row.Text("component"), row.Number("time")))
        );
    }

    [Fact]
    public void The_first_sheet_with_the_header_is_read_and_a_second_is_reported()
    {
        var table = Read(
            Row(1, Text("Notes")),
            Head + Row(4, Text("a"), Text("1")),
            Head + Row(4, Text("b"), Text("2"))
        );
        Assert.Equal("a", Assert.Single(table.Rows).Text("component"));
        Assert.Contains("sheet 'S2'", Assert.Single(table.Warnings));
    }

    [Fact]
    public void A_date_is_not_a_number()
    {
        var row = Read(Head + Row(4, Text("a"), "s='1'><v>45000</v>")).Rows[0];
        Assert.Contains(
            "'2023-03-15T00:00:00' in column 'Time' is not a number",
            Assert.Throws<BadInputException>(() => row.Number("time")).Message
        );
    }

    [Theory]
    [InlineData("t='e'><f>1/0</f><v>#DIV/0!</v>", "'#DIV/0!'")]
    [InlineData("><f>1+1</f>", "'=1+1'")]
    [InlineData("><f>1+1</f><v></v>", "'=1+1'")]
    public void A_formula_without_a_result_is_neither_blank_nor_a_number(string cell, string shown)
    {
        var row = Read(Row(1, Text("Notes")), Head + Row(4, Text("a"), cell)).Rows[0];
        Assert.False(row.IsBlank("time"));
        Assert.Contains(
            $"line 4: {shown} in column 'Time' is not a number",
            Assert.Throws<BadInputException>(() => row.Number("time")).Message
        );
    }

    [Fact]
    public void A_workbook_that_would_unpack_beyond_the_limit_is_refused()
    {
        const int UnpackedSizeOffset = 24;
        var path = Write(Head);
        var bytes = File.ReadAllBytes(path);
        BitConverter.TryWriteBytes(
            bytes.AsSpan(bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + UnpackedSizeOffset),
            int.MaxValue
        );
        File.WriteAllBytes(path, bytes);
        Assert.Contains(
            "limit of 1,024 MB",
            Assert.Throws<BadInputException>(() => Table.Read(path, ["component"])).Message
        );
    }

    private static string Text(string text) => $"t='inlineStr'><is><t>{text}</t></is>";

    private static string Row(int number, params string[] cells) =>
        $"<row r='{number}'>{string.Concat(cells.Select((cell, column) => $"<c r='{(char)('A' + column)}{number}' {cell}</c>"))}</row>";

    private static void Add(ZipArchive archive, string name, string xml)
    {
        using var writer = new StreamWriter(archive.CreateEntry(name).Open());
        writer.Write(xml);
    }

    private Table Read(params string[] sheets) => Table.Read(Write(sheets), ["component", "time"], DecimalMark.Comma);

    private string Write(params string[] sheets)
    {
        using var archive = ZipFile.Open(folder["t.xlsx"], ZipArchiveMode.Create);
        var entries = string.Concat(sheets.Select((_, n) => $"<sheet name='S{n}' sheetId='{n + 1}' r:id='r{n}'/>"));
        var links = string.Concat(
            sheets.Select(
                (_, n) => $"<Relationship Id='r{n}' Type='{Relationships}/worksheet' Target='worksheets/s{n}.xml'/>"
            )
        );
        Add(
            archive,
            "xl/workbook.xml",
            $"<workbook xmlns='{Spreadsheet}' xmlns:r='{Relationships}'><sheets>{entries}</sheets></workbook>"
        );
        Add(
            archive,
            "xl/_rels/workbook.xml.rels",
            $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{links}</Relationships>"
        );
        Add(
            archive,
            "xl/styles.xml",
            $"<styleSheet xmlns='{Spreadsheet}'><cellXfs><xf numFmtId='0'/><xf numFmtId='14' applyNumberFormat='1'/></cellXfs></styleSheet>"
        );
        foreach (var (n, rows) in sheets.Index())
        {
            Add(
                archive,
                $"xl/worksheets/s{n}.xml",
                $"<worksheet xmlns='{Spreadsheet}'><sheetData>{rows}</sheetData></worksheet>"
            );
        }

        return folder["t.xlsx"];
    }
}
