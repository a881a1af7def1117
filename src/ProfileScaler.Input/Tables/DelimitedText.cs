using System.Text;
using nietras.SeparatedValues;

namespace ProfileScaler.Input.Tables;

/// <summary>Reads UTF-8 text whose cells are parted by commas, semicolons, tabs or the sign on Excel's "sep=" line.</summary>
internal static class DelimitedText
{
    private const int LongestHeaderBytes = 1 << 18;

    public static Grid? Read(string path, ArraySegment<byte> text, HeaderSearch search, List<string> warnings)
    {
        var separators = text.AsSpan() is [(byte)'s', (byte)'e', (byte)'p', (byte)'=', (byte)'|', ..] ? "|" : ",;\t";

        // Each line is tried afresh, so that a stray quote in a title cannot swallow the header.
        for (var line = 1; line <= TableLimits.HeaderSearchLines && text.Count > 0; line++, text = AfterFirstLine(text))
        {
            foreach (var separator in separators)
            {
                var header = new Header(path, line, FirstRow(text, separator));
                if (search.Accepts(header))
                {
                    return ReadRows(new Grid(path, header, separator == ','), text, separator, warnings);
                }
            }
        }

        return null;
    }

    private static Grid ReadRows(Grid grid, ArraySegment<byte> text, char separator, List<string> warnings)
    {
        grid.Reserve(text.Count, rows: text.AsSpan().Count((byte)'\n'));
        var nextLine = grid.Header.Line;
        try
        {
            using var reader = Open(text, separator);
            foreach (var row in reader)
            {
                var line = nextLine;
                nextLine = grid.Header.Line + row.LineNumberToExcl - 1;
                if (row.RowIndex > 0 && IsComment(row))
                {
                    warnings.Add(Messages.At(grid.Path, line, $"left out the comment {Messages.Quote(row.Span)}."));
                    continue;
                }

                var hasQuotes = row.Span.Contains('"');
                for (var column = 0; column < row.ColCount; column++)
                {
                    var cell = row[column].Span;
                    if (hasQuotes && !QuotedCell.TryUnquote(cell, separator, out cell))
                    {
                        throw Messages.Error(
                            grid.Path,
                            line,
                            $"the cell {Messages.Quote(row[column].Span)} has an unclosed or stray quote. Put the whole cell in quotes, and double each quote inside it."
                        );
                    }

                    grid.AddCell(line, row.RowIndex > 0 ? cell : []);
                }

                grid.EndRow(line);
            }
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            throw new BadInputException(
                Messages.At(grid.Path, nextLine, "the row is too long to read. Look for an unclosed quote."),
                error
            );
        }

        return grid;
    }

    // A row such as "#1,200,0.5" has several cells, and is data.
    private static bool IsComment(SepReader.Row row) =>
        row.ColCount == 1 && row.Span.TrimStart().StartsWith('#') && !row.Span.ContainsAny('\r', '\n');

    private static string[] FirstRow(ArraySegment<byte> text, char separator)
    {
        using var reader = Open(text[..Math.Min(text.Count, LongestHeaderBytes)], separator);
        var names = new string[reader.MoveNext() ? Math.Min(reader.Current.ColCount, TableLimits.Columns) : 0];
        for (var column = 0; column < names.Length; column++)
        {
            var written = reader.Current[column].Span;
            names[column] = Grid.Trim(QuotedCell.TryUnquote(written, separator, out var name) ? name : written)
                .ToString();
        }

        return names;
    }

    private static SepReader Open(ArraySegment<byte> text, char separator) =>
        new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true }.From(
            new StreamReader(new MemoryStream(text.Array!, text.Offset, text.Count), Encoding.UTF8)
        );

    private static ArraySegment<byte> AfterFirstLine(ArraySegment<byte> text)
    {
        var end = text.AsSpan().IndexOfAny("\r\n"u8);
        return end < 0 ? text[text.Count..] : text[(end + (text.AsSpan(end).StartsWith("\r\n"u8) ? 2 : 1))..];
    }
}
