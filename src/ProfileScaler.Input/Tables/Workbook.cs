using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace ProfileScaler.Input.Tables;

/// <summary>Reads the first visible sheet of an .xlsx workbook that has the header.</summary>
internal static class Workbook
{
    /// <summary>The table under the first row that the search accepts, or null if it accepts none.</summary>
    public static Grid? Read(string path, ArraySegment<byte> bytes, HeaderSearch search, List<string> warnings)
    {
        // ExcelDataReader asks for Windows-1252 even when it reads .xlsx.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var archive = new ZipArchive(Open(bytes));
            RequireUnpackedSizeWithinLimit(path, archive);
            RequireXlsx(path, archive);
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

    private static void RequireXlsx(string path, ZipArchive archive)
    {
        if (archive.GetEntry("content.xml") is not null && archive.GetEntry("mimetype") is not null)
        {
            throw new BadInputException($"{path} is an OpenDocument file, such as .ods. Save it as .xlsx or CSV.");
        }
    }

    private static void RequireUnpackedSizeWithinLimit(string path, ZipArchive archive)
    {
        var unpackedBytes = archive.Entries.Sum(entry => entry.Length);
        if (unpackedBytes > TableLimits.UnpackedWorkbookBytes)
        {
            var limit = Messages.Grouped(TableLimits.UnpackedWorkbookBytes / TableLimits.Megabyte);
            throw new BadInputException(
                $"{path} unpacks to more than the limit of {limit} MB. Save the table's sheet as CSV."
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
        // The reader starts at the first sheet, and NextResult moves it to the next.
        Grid? grid = null;
        do
        {
            if (reader.VisibleState is "hidden" or "veryhidden")
            {
                continue;
            }

            var header = ReadUpToHeader(path, reader, search);
            if (header is null)
            {
                continue;
            }

            if (grid is null)
            {
                grid = new Grid(path, header, isCommaSeparated: false);
                var failedFormulas = FailedFormulas.Find(archive, reader.Name);
                AddRows(grid, reader, failedFormulas);
            }
            else
            {
                warnings.Add(
                    $"{path}: left out the sheet {Messages.Quote(reader.Name)}; "
                        + "only the first sheet with these columns is read."
                );
            }
        } while (reader.NextResult());

        return grid;
    }

    /// <summary>Moves the reader to the sheet's header and returns it, or returns null if there is none.</summary>
    private static Header? ReadUpToHeader(string path, IExcelDataReader reader, HeaderSearch search)
    {
        for (var line = 1; line <= TableLimits.HeaderSearchLines; line++)
        {
            var hasRow = reader.Read();
            if (!hasRow)
            {
                break;
            }

            var candidate = new Header(path, line, TrimmedCells(reader));
            var isHeader = search.Examine(candidate);
            if (isHeader)
            {
                return candidate;
            }
        }

        return null;
    }

    private static string[] TrimmedCells(IExcelDataReader reader)
    {
        var cells = new string[reader.FieldCount];
        for (var column = 0; column < cells.Length; column++)
        {
            cells[column] = Grid.Trim(Text(reader, column)).ToString();
        }

        return cells;
    }

    /// <summary>Fills the grid from the rest of the sheet. The reader stands at the header.</summary>
    private static void AddRows(Grid grid, IExcelDataReader reader, Dictionary<CellAddress, string> failedFormulas)
    {
        var line = grid.Header.Line;
        while (reader.Read())
        {
            line++;
            for (var column = 0; column < grid.Header.NamedWidth; column++)
            {
                var failure = failedFormulas.GetValueOrDefault(new CellAddress(line, column));
                var text = failure ?? Text(reader, column);
                var isNumber = reader.GetValue(column) is double or int;
                grid.AddCell(line, text, isNumber);
            }

            grid.EndRow(line);
        }
    }

    private static string Text(IExcelDataReader reader, int column)
    {
        var value = reader.GetValue(column);
        if (value is DateTime date)
        {
            // A spreadsheet may turn a typed 1.5 into a date. It is given in ISO 8601 form, which is no number,
            // so that the count of days that stands for it cannot pass for what was typed.
            return date.ToString("s", CultureInfo.InvariantCulture);
        }

        return Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
    }
}
