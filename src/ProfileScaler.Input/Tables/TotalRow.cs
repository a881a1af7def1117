using ProfileScaler.Input.Numbers;

namespace ProfileScaler.Input.Tables;

/// <summary>
/// Keeps a spreadsheet's totals from counting as data, without losing a real row that is named "Sum".
/// A last row is left out only if both its name and its numbers say that it is a total, and the user is told.
/// The rules are in docs/tables.md, under "Rows that are not data".
/// </summary>
internal static class TotalRow
{
    /// <summary>The share by which a total may miss its column's sum, as values are rounded for display.</summary>
    private const double Tolerance = 0.005;

    /// <summary>A longer name is not refused as a total, which saves comparing most names in a large table.</summary>
    private const int LongestLabel = 15;

    /// <summary>Names that always mean a total, written as <see cref="Header.Key"/> gives them.</summary>
    private static readonly string[] SureLabels =
    [
        "total",
        "totals",
        "grandtotal",
        "subtotal",
        "gesamt",
        "totale",
        "totaal",
    ];

    /// <summary>Names that may mean a total, but that a row of data could have too.</summary>
    private static readonly string[] PossibleLabels = ["sum", "summe", "somme", "suma", "all", "overall"];

    /// <summary>Drops a last row that is a total, and refuses any other row that is surely named as one.</summary>
    public static void LeaveOut(Grid grid, int nameColumn, CellNumbers numbers, List<string> warnings)
    {
        DropLastRowIfTotal(grid, nameColumn, numbers, warnings);
        RequireNoTotals(grid, nameColumn);
    }

    private static void DropLastRowIfTotal(Grid grid, int nameColumn, CellNumbers numbers, List<string> warnings)
    {
        var lastRow = grid.RowCount - 1;
        var hasRowsAbove = lastRow > 0;
        if (!hasRowsAbove || !MayBeTotal(grid[lastRow, nameColumn]))
        {
            return;
        }

        var name = Messages.Quote(grid[lastRow, nameColumn]);
        var line = grid.Line(lastRow);

        // One column is enough, since a sheet often totals only some of its columns.
        var addsUp = numbers.Columns.Any(column => IsSumOfRowsAbove(numbers, lastRow, column));
        if (addsUp)
        {
            var warning = $"left out the row {name}, which adds up the rows above it. If it is data, rename it.";
            warnings.Add(Messages.At(grid.Path, line, warning));
            grid.DropLastRow();
        }
        else
        {
            var warning =
                $"the row {name} counts as data, as it does not add up the rows above it. "
                + "If it is a total, delete it.";
            warnings.Add(Messages.At(grid.Path, line, warning));
        }
    }

    private static void RequireNoTotals(Grid grid, int nameColumn)
    {
        for (var row = 0; row < grid.RowCount; row++)
        {
            var name = grid[row, nameColumn];
            if (name.Length <= LongestLabel && IsAny(name, SureLabels))
            {
                var cause =
                    $"the row {Messages.Quote(name)} looks like a total, which must not count as data. "
                    + "Delete it, or rename it if it is data.";
                throw grid.Error(row, cause);
            }
        }
    }

    /// <summary>Whether the name is one of the labels, or starts with a sure one, as "Total tests" does.</summary>
    private static bool MayBeTotal(ReadOnlySpan<char> name)
    {
        var firstSpace = name.IndexOf(' ');
        var firstWord = firstSpace > 0 ? name[..firstSpace] : name;
        return IsAny(name, SureLabels) || IsAny(firstWord, SureLabels) || IsAny(name, PossibleLabels);
    }

    private static bool IsAny(ReadOnlySpan<char> name, string[] labels)
    {
        foreach (var label in labels)
        {
            if (Header.Matches(name, label))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsSumOfRowsAbove(CellNumbers numbers, int lastRow, int column)
    {
        var total = numbers.NumberOrZero(lastRow, column);
        var sum = Enumerable.Range(0, lastRow).Sum(row => numbers.NumberOrZero(row, column));
        return total > 0 && Math.Abs(sum - total) <= Tolerance * total;
    }
}
