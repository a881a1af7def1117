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
    public static List<LineHits> Of(SegmentTable table)
    {
        var rowsByLine =
            from row in table.Rows
            where row.Segment.File is not null
            from line in row.Segment.Lines
            group row by (Method: CompiledMethodOf(row.Segment.Id), row.Segment.File, Line: line);

        var entries = new List<LineHits>();
        foreach (var rows in rowsByLine)
        {
            var segment = rows.First().Segment;
            var hits = rows.Max(row => row.Count.GetValueOrDefault());
            var entry = new LineHits(segment.File!, rows.Key.Line, segment.Method ?? "", hits);
            entries.Add(entry with { Assembly = segment.Assembly });
        }

        return entries;
    }

    /// <summary>Adds up the entries of one file, in the order of its lines.</summary>
    public static List<LineTotal> Totals(IEnumerable<LineHits> file)
    {
        var lines = file.GroupBy(entry => entry.Line).OrderBy(line => line.Key);
        return [.. lines.Select(line => new LineTotal(line.Key, line.Sum(entry => entry.Hits)))];
    }

    /// <exception cref="InvalidDataException">The text is not a line number.</exception>
    public static int ParseLine(string? text)
    {
        if (!int.TryParse(text?.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var line))
        {
            throw new InvalidDataException($"'{text}' is not a line number");
        }

        return line;
    }

    /// <exception cref="InvalidDataException">
    /// The text is not a count. A negative number is refused too, since it comes from a counter that overflowed.
    /// </exception>
    public static long ParseHits(string? text)
    {
        if (!long.TryParse(text?.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var hits))
        {
            throw new InvalidDataException($"'{text}' is not a hit count from 0 to 2^63 - 1");
        }

        return hits;
    }

    // A recorded segment's id is assembly:key:index, so all but the index names its compiled method.
    private static string CompiledMethodOf(string segmentId) => segmentId[..(segmentId.LastIndexOf(':') + 1)];
}

/// <summary>How often one line of a file ran, in all the methods that share it.</summary>
internal readonly record struct LineTotal(int Line, long Hits);
