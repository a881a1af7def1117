using System.Globalization;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>How often one source line ran within one method. The method's name is empty if it is unknown.</summary>
internal sealed record LineHits(string File, int Line, string Method, long Hits)
{
    public string? Assembly { get; init; }

    /// <summary>
    /// A line's hits are the most of any segment with a statement that starts on it, within one compiled method.
    /// A line that holds several methods, such as one with a lambda, has an entry for each.
    /// </summary>
    public static List<LineHits> Of(SegmentTable table) =>
        [
            .. from row in table.Rows
            where row.Segment.File is not null
            from line in row.Segment.Lines
            group row by (Method: CompiledMethod(row.Segment.Id), row.Segment.File, Line: line) into rows
            let segment = rows.First().Segment
            select new LineHits(
                segment.File!,
                rows.Key.Line,
                segment.Method ?? "",
                rows.Max(row => row.Count.GetValueOrDefault())
            )
            {
                Assembly = segment.Assembly,
            },
        ];

    /// <summary>Adds up the entries of one file, in the order of its lines.</summary>
    public static List<(int Line, long Hits)> Totals(IEnumerable<LineHits> file) =>
        [.. file.GroupBy(entry => entry.Line, (line, entries) => (line, entries.Sum(entry => entry.Hits))).Order()];

    /// <exception cref="InvalidDataException">The text is not a line number.</exception>
    public static int ParseLine(string? text) =>
        int.TryParse(text?.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var line)
            ? line
            : throw new InvalidDataException($"'{text}' is not a line number");

    /// <exception cref="InvalidDataException">The text is not a count. A negative one comes from a counter that overflowed.</exception>
    public static long ParseHits(string? text) =>
        long.TryParse(text?.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var hits)
            ? hits
            : throw new InvalidDataException($"'{text}' is not a hit count from 0 to 2^63 - 1");

    private static string CompiledMethod(string id) => id[..(id.LastIndexOf(':') + 1)];
}
