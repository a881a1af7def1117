using ProfileScaler.Input;
using ProfileScaler.Input.Tables;
using ProfileScaler.Profiles.Exchange;

namespace ProfileScaler.Profiles.Formats;

/// <summary>Reads a table with the columns <c>segment,length</c>, <c>count</c> or <c>rate</c>, and optionally <c>max_rate</c>.</summary>
internal static class TableFormat
{
    public static SegmentTable Read(string path, ReadOptions options)
    {
        var table = Table.Read(path, ["segment", "length"], options.DecimalMark);
        if (!table.Has("count") && !table.Has("rate"))
        {
            throw new BadInputException(
                $"{path} has neither a 'count' nor a 'rate' column. Add one, for each segment's executions in all or per demand."
            );
        }

        table.RequireUnique("segment");
        foreach (var warning in table.Warnings)
        {
            options.Warn?.Invoke(warning);
        }

        var rows = table.Rows.Select(row => ReadRow(table, row, options.Demands));
        return new SegmentTable(
            path,
            [
                .. CsvExport.Wrote(table)
                    ? rows.Zip(table.Rows, (row, cells) => CsvExport.Restore(row, cells, options.Demands))
                    : rows,
            ],
            options.Demands
        );
    }

    private static SegmentRow ReadRow(Table table, TableRow row, long? demands)
    {
        long? count = table.Has("count") ? row.Count("count") : null;
        var rate = count / (double?)demands ?? (table.Has("rate") ? row.Number("rate") : null);
        return new SegmentRow(
            new SegmentInfo(FormulaGuard.Undo(row.Text("segment")), row.Number("length")),
            count,
            rate
        )
        {
            MaxRate = row.IsBlank("max_rate") ? null : row.Number("max_rate"),
        };
    }
}
