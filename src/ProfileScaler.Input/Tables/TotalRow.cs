using ProfileScaler.Input.Numbers;

namespace ProfileScaler.Input.Tables;

/// <summary>Keeps a spreadsheet's totals from counting as data, without losing a real row that is named "Sum".</summary>
internal static class TotalRow
{
    /// <summary>Allows for totals of values that were rounded for display.</summary>
    private const double Tolerance = 0.005;
    private const int LongestLabel = 15;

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
    private static readonly string[] PossibleLabels = ["sum", "summe", "somme", "suma", "all", "overall"];

    public static void LeaveOut(Grid grid, int nameColumn, CellNumbers numbers, List<string> warnings)
    {
        var last = grid.RowCount - 1;
        if (
            last > 0
            && MayBeTotal(grid[last, nameColumn])
            && numbers.Columns.Any(column => AddsUp(numbers, last, column))
        )
        {
            warnings.Add(
                Messages.At(
                    grid.Path,
                    grid.Line(last),
                    $"left out the row {Messages.Quote(grid[last, nameColumn])}, which adds up the rows above it. If it is data, rename it."
                )
            );
            grid.DropLastRow();
        }
        else if (last > 0 && MayBeTotal(grid[last, nameColumn]))
        {
            warnings.Add(
                Messages.At(
                    grid.Path,
                    grid.Line(last),
                    $"the row {Messages.Quote(grid[last, nameColumn])} counts as data, as it does not add up the rows above it. If it is a total, delete it."
                )
            );
        }

        for (var row = 0; row < grid.RowCount; row++)
        {
            if (grid[row, nameColumn].Length <= LongestLabel && IsAny(grid[row, nameColumn], SureLabels))
            {
                throw Messages.Error(
                    grid.Path,
                    grid.Line(row),
                    $"the row {Messages.Quote(grid[row, nameColumn])} looks like a total, which must not count as data. Delete it, or rename it if it is data."
                );
            }
        }
    }

    private static bool MayBeTotal(ReadOnlySpan<char> name)
    {
        var firstWord = name.IndexOf(' ') is > 0 and var end ? name[..end] : name;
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

    private static bool AddsUp(CellNumbers numbers, int last, int column)
    {
        var total = numbers.NumberOrZero(last, column);
        var sum = Enumerable.Range(0, last).Sum(row => numbers.NumberOrZero(row, column));
        return total > 0 && Math.Abs(sum - total) <= Tolerance * total;
    }
}
