using System.Text;
using nietras.SeparatedValues;

namespace ProfileScaler.Input.Tables;

/// <summary>
/// Reads a table from UTF-8 text whose cells are parted by commas, semicolons or tabs, or by bars if the text starts
/// with Excel's line "sep=|". The separator is the first under which a line is accepted as the header.
/// </summary>
internal static class DelimitedText
{
    // The limit is the parser's own.
    private const string RowTooLong =
        "the row is too long to read, past the limit of about 16 million characters. Look for an unclosed quote.";

    /// <summary>The table under the first line that the search accepts, or null if it accepts none.</summary>
    public static Grid? Read(string path, ArraySegment<byte> text, HeaderSearch search, List<string> warnings)
    {
        var separators = text.AsSpan().StartsWith("sep=|"u8) ? "|" : ",;\t";

        // Each line is parsed afresh, so that a stray quote in a title cannot swallow the header.
        var remaining = text;
        for (var line = 1; line <= TableLimits.HeaderSearchLines && remaining.Count > 0; line++)
        {
            foreach (var separator in separators)
            {
                var candidate = new Header(path, line, FirstRow(remaining, separator));
                var isHeader = search.Examine(candidate);
                if (isHeader)
                {
                    var grid = new Grid(path, candidate, isCommaSeparated: separator == ',');
                    AddRows(grid, remaining, separator, warnings);
                    return grid;
                }
            }

            remaining = AfterFirstLine(remaining);
        }

        return null;
    }

    /// <summary>Fills the grid from text that starts with the header's line.</summary>
    private static void AddRows(Grid grid, ArraySegment<byte> text, char separator, List<string> warnings)
    {
        grid.Reserve(characters: text.Count, rows: text.AsSpan().Count((byte)'\n'));
        var nextLine = grid.Header.Line;
        try
        {
            using var reader = Open(text, separator);
            foreach (var row in reader)
            {
                // A quoted cell can span lines. The parser counts them from the header, which is its line 1.
                var line = nextLine;
                nextLine = grid.Header.Line + row.LineNumberToExcl - 1;
                if (!IsHeader(row) && IsComment(row))
                {
                    warnings.Add(Messages.At(grid.Path, line, $"left out the comment {Messages.Quote(row.Span)}."));
                    continue;
                }

                if (IsHeader(row))
                {
                    RequireWholeHeader(grid, row);
                }

                AddRow(grid, row, line, separator);
            }
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            var message = Messages.At(grid.Path, nextLine, RowTooLong);
            throw new BadInputException(message, error);
        }
    }

    /// <summary>The search looked at only the start of each line, so it may have missed the header's end.</summary>
    private static void RequireWholeHeader(Grid grid, SepReader.Row header)
    {
        if (header.ColCount > TableLimits.Columns)
        {
            throw Messages.Error(grid.Path, grid.Header.Line, TableLimits.TooManyColumns);
        }

        if (Encoding.UTF8.GetByteCount(header.Span) > TableLimits.HeaderBytes)
        {
            var cause =
                $"the header is longer than the limit of {TableLimits.HeaderBytes / TableLimits.Kilobyte} KB. "
                + "Shorten its names, or look for an unclosed quote.";
            throw Messages.Error(grid.Path, grid.Header.Line, cause);
        }
    }

    private static void AddRow(Grid grid, SepReader.Row row, int line, char separator)
    {
        var isHeader = IsHeader(row);
        var hasQuotes = row.Span.Contains('"');
        for (var column = 0; column < row.ColCount; column++)
        {
            var written = row[column].Span;
            var cell = hasQuotes ? Unquote(written, separator, grid.Path, line) : written;

            // The header comes here only to have its quotes checked. It is added blank, and the grid drops blank rows.
            grid.AddCell(line, isHeader ? [] : cell);
        }

        grid.EndRow(line);
    }

    private static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> written, char separator, string path, int line)
    {
        if (QuotedCell.TryUnquote(written, separator, out var cell))
        {
            return cell;
        }

        var cause =
            $"the cell {Messages.Quote(written)} has an unclosed or stray quote. "
            + "Put the whole cell in quotes, and double each quote inside it.";
        throw Messages.Error(path, line, cause);
    }

    private static bool IsHeader(SepReader.Row row) => row.RowIndex == 0;

    // A row such as "#1,200,0.5" has several cells, and is data.
    private static bool IsComment(SepReader.Row row) =>
        row.ColCount == 1 && row.Span.TrimStart().StartsWith('#') && !row.Span.ContainsAny('\r', '\n');

    /// <summary>The trimmed cells of the text's first row. It may be a mere title, so bad quotes are let be.</summary>
    private static string[] FirstRow(ArraySegment<byte> text, char separator)
    {
        var start = text[..Math.Min(text.Count, TableLimits.HeaderBytes)];
        using var reader = Open(start, separator);
        var hasRow = reader.MoveNext();
        if (!hasRow)
        {
            return [];
        }

        var names = new string[Math.Min(reader.Current.ColCount, TableLimits.Columns)];
        for (var column = 0; column < names.Length; column++)
        {
            var written = reader.Current[column].Span;
            var isWellQuoted = QuotedCell.TryUnquote(written, separator, out var unquoted);
            var name = isWellQuoted ? unquoted : written;
            names[column] = Grid.Trim(name).ToString();
        }

        return names;
    }

    private static SepReader Open(ArraySegment<byte> text, char separator)
    {
        var options = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true };
        var bytes = new MemoryStream(text.Array!, text.Offset, text.Count);
        return options.From(new StreamReader(bytes, Encoding.UTF8));
    }

    private static ArraySegment<byte> AfterFirstLine(ArraySegment<byte> text)
    {
        var lineEnd = text.AsSpan().IndexOfAny("\r\n"u8);
        if (lineEnd < 0)
        {
            return ArraySegment<byte>.Empty;
        }

        var endingLength = text.AsSpan(lineEnd).StartsWith("\r\n"u8) ? 2 : 1;
        return text[(lineEnd + endingLength)..];
    }
}
