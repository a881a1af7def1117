using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace ProfileScaler.Input.Tables;

/// <summary>Reads the first visible sheet of an .xlsx workbook that has the header.</summary>
internal static class Workbook
{
    public static Grid? Read(string path, ArraySegment<byte> bytes, HeaderSearch search, List<string> warnings)
    {
        // ExcelDataReader asks for Windows-1252 even when it reads .xlsx.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var archive = new ZipArchive(Open(bytes));
            RequireUnpackedSizeWithinLimit(path, archive);
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(Open(bytes));
            return ReadSheets(path, archive, reader, search, warnings);
        }
        catch (Exception error) when (error is not (BadInputException or OutOfMemoryException))
        {
            // ExcelDataReader reports a damaged workbook by exceptions of many unrelated types.
            throw new BadInputException(
                $"{path} is a damaged workbook, or another kind of archive. Save the table again as .xlsx or CSV.",
                error
            );
        }
    }

    private static MemoryStream Open(ArraySegment<byte> bytes) => new(bytes.Array!, bytes.Offset, bytes.Count);

    private static void RequireUnpackedSizeWithinLimit(string path, ZipArchive archive)
    {
        if (archive.Entries.Sum(entry => entry.Length) > TableLimits.UnpackedWorkbookBytes)
        {
            throw new BadInputException(
                $"{path} unpacks to more than the limit of {Messages.Grouped(TableLimits.UnpackedWorkbookBytes / TableLimits.Megabyte)} MB. Save the table's sheet as CSV."
            );
        }
    }

    private static Grid? ReadSheets(
        string path,
        ZipArchive archive,
        IExcelDataReader reader,
        HeaderSearch search,
        List<string> warnings
    )
    {
        Grid? grid = null;
        do
        {
            if (reader.VisibleState is "hidden" or "veryhidden" || FindHeader(path, reader, search) is not { } header)
            {
                continue;
            }

            if (grid is not null)
            {
                warnings.Add(
                    $"{path}: left out the sheet {Messages.Quote(reader.Name)}; only the first sheet with these columns is read."
                );
            }

            grid ??= ReadRows(
                new Grid(path, header, isCommaSeparated: false),
                reader,
                FailedFormulas.Find(archive, reader.Name)
            );
        } while (reader.NextResult());

        return grid;
    }

    private static Header? FindHeader(string path, IExcelDataReader reader, HeaderSearch search)
    {
        for (var line = 1; line <= TableLimits.HeaderSearchLines && reader.Read(); line++)
        {
            var names = Enumerable
                .Range(0, reader.FieldCount)
                .Select(column => Grid.Trim(Text(reader, column)).ToString());
            var header = new Header(path, line, [.. names]);
            if (search.Accepts(header))
            {
                return header;
            }
        }

        return null;
    }

    private static Grid ReadRows(
        Grid grid,
        IExcelDataReader reader,
        Dictionary<(int Line, int Column), string> failedFormulas
    )
    {
        for (var line = grid.Header.Line + 1; reader.Read(); line++)
        {
            for (var column = 0; column < grid.Header.NamedWidth; column++)
            {
                var text = failedFormulas.GetValueOrDefault((line, column)) ?? Text(reader, column);
                grid.AddCell(line, text, isNumber: reader.GetValue(column) is double or int);
            }

            grid.EndRow(line);
        }

        return grid;
    }

    // A spreadsheet may turn a typed 1.5 into a date, whose day count must not pass for the number.
    private static string Text(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            DateTime date => date.ToString("s", CultureInfo.InvariantCulture),
            var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
