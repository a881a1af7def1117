using ProfileScaler.Input.Numbers;

namespace ProfileScaler.Input.Tables;

/// <summary>Refuses rows whose cells have slipped out of their columns, as an unquoted 1,000 makes them.</summary>
internal static class RowShapes
{
    public static void Check(Grid grid, IReadOnlyList<string> requiredColumns)
    {
        var header = grid.Header;
        var narrowest = Enumerable.Range(0, grid.RowCount).Min(grid.Width);
        var lastColumnMayBeBlank = requiredColumns.All(column => header.IndexOf(column) != header.NamedWidth - 1);
        var required = requiredColumns
            .Select(column => (Index: header.IndexOf(column), Key: Header.Key(column)))
            .ToArray();

        // Rows that all end in a spare comma are fine, unless each of them could have got it from a split number.
        var allMayBeSplit =
            narrowest > header.Names.Count
            && Enumerable.Range(0, grid.RowCount).All(row => HasThousandsPair(grid, row));
        for (var row = 0; row < grid.RowCount; row++)
        {
            RequireNothingBeyondHeader(grid, row);
            if (grid.IsCommaSeparated && lastColumnMayBeBlank && (allMayBeSplit || grid.Width(row) > narrowest))
            {
                RequireNoSplitNumber(grid, row);
            }

            if (RepeatsHeader(grid, row, required))
            {
                throw Messages.Error(
                    grid.Path,
                    grid.Line(row),
                    $"this row repeats the header of line {header.Line}. Keep one table, with one header, in the file."
                );
            }
        }
    }

    private static void RequireNothingBeyondHeader(Grid grid, int row)
    {
        // Only a comma can be part of a number, so other files may have notes in a last column with no name.
        var width = grid.IsCommaSeparated ? grid.Header.NamedWidth : grid.Header.Names.Count;
        for (var column = width; column < grid.Width(row); column++)
        {
            if (!grid[row, column].IsEmpty)
            {
                throw Messages.Error(
                    grid.Path,
                    grid.Line(row),
                    $"the row has more cells than the header: {Messages.Quote(grid[row, column])} has no column. Put quotes around a value that holds the separator, as in \"1,000\", or name the column."
                );
            }
        }
    }

    /// <summary>A split number can also push its tail into an optional column, and leave nothing beyond the header.</summary>
    private static void RequireNoSplitNumber(Grid grid, int row)
    {
        var overflows = grid.Width(row) > grid.Header.Names.Count && !grid[row, grid.Header.NamedWidth - 1].IsEmpty;
        for (var column = 1; column < grid.Header.NamedWidth; column++)
        {
            var head = grid[row, column - 1];
            var tail = grid[row, column];
            if (
                !head.IsEmpty
                && !tail.IsEmpty
                && Numeral.IsDigits(head)
                && char.IsAsciiDigit(tail[0])
                && (overflows || tail is ['0', _, _] && Numeral.IsDigits(tail))
            )
            {
                throw Messages.Error(
                    grid.Path,
                    grid.Line(row),
                    "the row has more cells than the header or other rows, so a comma may have split a number. Put quotes around such a number, as in \"1,000\", or give every row the same number of commas."
                );
            }
        }
    }

    private static bool HasThousandsPair(Grid grid, int row) =>
        Enumerable
            .Range(1, grid.Header.NamedWidth - 1)
            .Any(column => NumberText.IsAmbiguous($"{grid[row, column - 1]},{grid[row, column]}"));

    private static bool RepeatsHeader(Grid grid, int row, (int Index, string Key)[] required)
    {
        foreach (var (index, key) in required)
        {
            if (!Header.Matches(grid[row, index], key))
            {
                return false;
            }
        }

        return required.Length > 1;
    }
}
