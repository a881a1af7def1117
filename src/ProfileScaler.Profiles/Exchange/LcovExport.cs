namespace ProfileScaler.Profiles.Exchange;

/// <summary>Writes line hits as an lcov tracefile, whose records geninfo(1) describes.</summary>
internal static class LcovExport
{
    public static void Write(List<LineHits> entries, string notes, TextWriter writer)
    {
        WriteRecord(writer, $"TN:{notes}");
        foreach (var file in entries.GroupBy(entry => entry.File))
        {
            WriteRecord(writer, $"SF:{file.Key}");
            WriteFunctions(file, writer);
            WriteLines(file, writer);
            writer.WriteLine("end_of_record");
        }
    }

    // The records give where each function starts (FN) and its hits (FNDA), then how many were found and were hit.
    private static void WriteFunctions(IEnumerable<LineHits> file, TextWriter writer)
    {
        // A function is given the position and the hits of its first line.
        var methods = file.Where(entry => entry.Method.Length > 0).GroupBy(entry => entry.Method);
        var firstLines = methods.Select(lines => lines.MinBy(entry => entry.Line)!).ToList();
        foreach (var first in firstLines)
        {
            WriteRecord(writer, $"FN:{first.Line},{first.Method}");
        }

        foreach (var first in firstLines)
        {
            WriteRecord(writer, $"FNDA:{first.Hits},{first.Method}");
        }

        WriteRecord(writer, $"FNF:{firstLines.Count}");
        WriteRecord(writer, $"FNH:{firstLines.Count(first => first.Hits > 0)}");
    }

    // The records give each line's hits (DA), then how many lines were found and were hit.
    private static void WriteLines(IEnumerable<LineHits> file, TextWriter writer)
    {
        var totals = LineHits.Totals(file);
        foreach (var total in totals)
        {
            WriteRecord(writer, $"DA:{total.Line},{total.Hits}");
        }

        WriteRecord(writer, $"LF:{totals.Count}");
        WriteRecord(writer, $"LH:{totals.Count(total => total.Hits > 0)}");
    }

    private static void WriteRecord(TextWriter writer, FormattableString record) =>
        writer.WriteLine(FormattableString.Invariant(record));
}
