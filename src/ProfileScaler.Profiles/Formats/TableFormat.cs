using ProfileScaler.Input;
using ProfileScaler.Input.Tables;
using ProfileScaler.Profiles.Exchange;

namespace ProfileScaler.Profiles.Formats;

/// <summary>
/// Reads a profile from a table with the columns <c>segment</c>, <c>length</c>, <c>count</c> or <c>rate</c>, and
/// optionally <c>max_rate</c>. See docs/tables.md.
/// </summary>
internal static class TableFormat
{
    public static SegmentTable Read(string path, ReadOptions options)
    {
        var table = Table.Read(path, ["segment", "length"], options.DecimalMark);
        if (!table.Has("count") && !table.Has("rate"))
        {
            throw new BadInputException(
                $"{path} has neither a 'count' nor a 'rate' column. "
                    + "Add one, for each segment's executions in all or per demand."
            );
        }

        table.RequireUnique("segment");
        foreach (var warning in table.Warnings)
        {
            options.Warn?.Invoke(warning);
        }

        var isExport = CsvExport.IsExport(table);
        var rows = ImmutableArray.CreateBuilder<SegmentRow>();
        foreach (var cells in table.Rows)
        {
            var row = ReadRow(table, cells, options.Demands);
            if (isExport)
            {
                row = CsvExport.RestoreExportColumns(row, cells, options.Demands);
            }

            rows.Add(row);
        }

        return new SegmentTable(path, rows.DrainToImmutable(), options.Demands);
    }

    private static SegmentRow ReadRow(Table table, TableRow cells, long? demands)
    {
        long? count = table.Has("count") ? cells.Count("count") : null;

        // The rate column is used only where the rate does not follow from a count and a number of demands.
        var rate = count / (double?)demands;
        if (rate is null && table.Has("rate"))
        {
            rate = cells.Number("rate");
        }

        var id = FormulaGuard.Undo(cells.Text("segment"));
        var segment = new SegmentInfo(id, cells.Number("length"));
        double? maxRate = cells.IsBlank("max_rate") ? null : cells.Number("max_rate");
        return new SegmentRow(segment, count, rate) { MaxRate = maxRate };
    }
}
