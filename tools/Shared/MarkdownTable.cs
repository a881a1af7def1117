namespace ProfileScaler.Tools;

/// <summary>Tables that read well in a terminal and can be pasted into the docs.</summary>
public static class MarkdownTable
{
    /// <summary>Lays the rows out under the headings, with every column padded to one width.</summary>
    public static string Format(string[] headings, IEnumerable<string[]> rows)
    {
        string[][] body = [.. rows];
        int[] widths = [.. headings.Select((_, column) => body.Append(headings).Max(row => row[column].Length))];
        string[] rule = [.. widths.Select(width => new string('-', width))];
        string Line(string[] row) =>
            $"| {string.Join(" | ", row.Zip(widths, (cell, width) => cell.PadRight(width)))} |";
        return string.Join(Environment.NewLine, [Line(headings), Line(rule), .. body.Select(Line)]);
    }
}
