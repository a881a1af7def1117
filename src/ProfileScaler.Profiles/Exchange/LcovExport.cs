namespace ProfileScaler.Profiles.Exchange;

/// <summary>Writes line hits as an lcov tracefile.</summary>
internal static class LcovExport
{
    public static void Write(List<LineHits> entries, TextWriter writer)
    {
        void Record(FormattableString record) => writer.WriteLine(FormattableString.Invariant(record));
        foreach (var file in entries.GroupBy(entry => entry.File))
        {
            var methods = file.Where(entry => entry.Method.Length > 0)
                .GroupBy(entry => entry.Method, (_, lines) => lines.MinBy(entry => entry.Line)!)
                .ToList();
            var totals = LineHits.Totals(file);
            Record($"SF:{file.Key}");
            methods.ForEach(first => Record($"FN:{first.Line},{first.Method}"));
            methods.ForEach(first => Record($"FNDA:{first.Hits},{first.Method}"));
            Record($"FNF:{methods.Count}");
            Record($"FNH:{methods.Count(first => first.Hits > 0)}");
            totals.ForEach(total => Record($"DA:{total.Line},{total.Hits}"));
            Record($"LF:{totals.Count}");
            Record($"LH:{totals.Count(total => total.Hits > 0)}");
            Record($"end_of_record");
        }
    }
}
