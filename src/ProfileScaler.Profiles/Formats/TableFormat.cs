using ProfileScaler.Input;
using ProfileScaler.Input.Tables;
using ProfileScaler.Profiles.Exchange;

namespace ProfileScaler.Profiles.Formats;

/// <summary>
/// Reads a profile from a table with the columns <c>segment</c>, <c>length</c>, <c>count</c> or <c>rate</c>, and
/// optionally <c>max_rate</c>, the <see cref="ReachColumns"/> and the <see cref="NoteColumns"/>. See
/// docs/reference/tables.md.
/// </summary>
internal static class TableFormat
{
    /// <summary>The share by which rounded rates may put a table's number of demands wrong.</summary>
    private const double RoundingOfRates = 0.01;

    public static SegmentTable Read(string path, ReadOptions options)
    {
        var withFailures = new TableOptions { UsesFailures = true, NoteColumns = [NoteColumns.Failures] };
        var table = Table.Read(path, ["segment", "length"], options.DecimalMark, withFailures);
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

        var notes = NoteColumns.Read(table);
        var demands = options.Demands ?? notes.Demands;
        var isExport = CsvExport.IsExport(table);
        var reach = new ReachColumns(table, notes.Demands ?? demands);
        var rows = ImmutableArray.CreateBuilder<SegmentRow>();
        foreach (var cells in table.Rows)
        {
            var row = ReadRow(table, cells, demands);
            if (isExport)
            {
                row = CsvExport.RestoreExportColumns(row, cells, demands);
            }

            rows.Add(reach.AddTo(row, cells));
        }

        var ownDemands = notes.Demands ?? ImpliedDemands(table, isExport, options.Demands);
        return new SegmentTable(path, rows.DrainToImmutable(), demands)
        {
            Notes = notes with { Demands = ownDemands },
            ReachBasis = reach.Basis,
        };
    }

    /// <summary>
    /// The T that a table's counts and rates imply, if it has both and a given T sets the rates aside. It serves only
    /// to tell the user that the two differ.
    /// </summary>
    private static long? ImpliedDemands(Table table, bool isExport, long? given)
    {
        if (given is null || !table.Has("count") || !table.Has("rate"))
        {
            return null;
        }

        // Rounding does least harm to the rate of the busiest row.
        var busiest = table.Rows.MaxBy(cells => cells.Count("count"));
        if (busiest.IsBlank("rate"))
        {
            return null;
        }

        var instrumentedShare = isExport ? busiest.Number(CsvExport.InstrumentedShare) : 1;
        var implied = Math.Round(busiest.Count("count") / (busiest.Number("rate") * instrumentedShare));
        if (implied is not (>= 1 and < long.MaxValue))
        {
            return null;
        }

        var agreesWithGiven = Math.Abs(implied - given.Value) <= RoundingOfRates * implied;
        return agreesWithGiven ? given : (long)implied;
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
        var segment = new SegmentInfo(id, cells.Number("length"))
        {
            LengthEstimated = NoteColumns.HasEstimatedLength(cells),
        };
        double? maxRate = cells.IsBlank("max_rate") ? null : cells.Number("max_rate");
        return new SegmentRow(segment, count, rate) { MaxRate = maxRate };
    }
}
