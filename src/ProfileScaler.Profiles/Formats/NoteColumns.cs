using ProfileScaler.Input;
using ProfileScaler.Input.Tables;
using ProfileScaler.Profiles.Doubting;

namespace ProfileScaler.Profiles.Formats;

/// <summary>
/// Reads a table's <see cref="ProfileNotes"/>. An export repeats each note in every row, so that it outlasts sorting
/// and filtering. Each column is read wherever it appears, even if other columns of the export have been deleted.
/// </summary>
internal static class NoteColumns
{
    public const string Demands = "profile_demands";
    public const string Failures = "profile_failures";
    public const string Incomplete = "profile_incomplete";
    public const string CountedTwice = "profile_counted_twice";

    /// <summary>Unlike the others, this column speaks of its own row only.</summary>
    public const string LengthEstimated = "length_estimated";

    /// <exception cref="BadInputException">A cell is not a count, or the rows disagree on T.</exception>
    public static ProfileNotes Read(Table table) =>
        new()
        {
            Demands = StatedDemands(table),
            Failures = Math.Max(Largest(table, Failures), RowFailures(table)),
            Incomplete = Largest(table, Incomplete) > 0,
            CountsTwice = Largest(table, CountedTwice) > 0,
            LengthsEstimated = Largest(table, LengthEstimated) > 0,
        };

    public static bool HasEstimatedLength(TableRow cells) =>
        !cells.IsBlank(LengthEstimated) && cells.Count(LengthEstimated) > 0;

    private static long? StatedDemands(Table table)
    {
        var values = FilledCells(table, Demands).Distinct().ToList();
        if (values.Count > 1 || values.Contains(0))
        {
            throw new BadInputException(
                $"In {table.Path}, {Demands} must be one number above 0 for all rows. "
                    + "Correct it, or delete the column. To add exports together, use 'merge'."
            );
        }

        return values.Count == 0 ? null : values[0];
    }

    // One failure may be listed against several segments, so the sum can only err high.
    private static long RowFailures(Table table)
    {
        var total = table.Rows.Sum(cells => (decimal)cells.Failures);
        return (long)Math.Min(total, long.MaxValue);
    }

    private static long Largest(Table table, string column) => FilledCells(table, column).DefaultIfEmpty().Max();

    private static IEnumerable<long> FilledCells(Table table, string column)
    {
        if (!table.Has(column))
        {
            return [];
        }

        return table.Rows.Where(cells => !cells.IsBlank(column)).Select(cells => cells.Count(column));
    }
}
