namespace ProfileScaler.Input.Tables;

/// <summary>
/// Refuses rows whose cells have slipped out of their columns, as an unquoted 1,000 makes them, and rows that are a
/// second header.
/// </summary>
internal static class RowShapes
{
    private const string SplitNumberCause =
        "the row has more cells than the header or other rows, so a comma may have split a number. "
        + "Put quotes around such a number, as in \"1,000\", or give every row the same number of commas.";

    /// <summary>Throws a <see cref="BadInputException"/> for the first bad row. The grid must have a row.</summary>
    public static void Check(Grid grid, IReadOnlyList<string> requiredColumns)
    {
        var header = grid.Header;
        var required = requiredColumns
            .Select(name => new RequiredColumn(header.IndexOf(name), Header.Key(name)))
            .ToArray();

        // If the last column is always filled, a split number pushes its text beyond the header, and is caught there.
        var lastColumnMayBeBlank = required.All(column => column.Index != header.NamedWidth - 1);
        var mayHideSplitNumbers = grid.IsCommaSeparated && lastColumnMayBeBlank;
        var splitNumbers = new SplitNumbers(grid);
        for (var row = 0; row < grid.RowCount; row++)
        {
            RequireNothingBeyondHeader(grid, row);
            if (mayHideSplitNumbers && splitNumbers.IsLikelyIn(row))
            {
                throw grid.Error(row, SplitNumberCause);
            }

            if (RepeatsHeader(grid, row, required))
            {
                var cause =
                    $"this row repeats the header of line {header.Line}. "
                    + "Keep one table, with one header, in the file.";
                throw grid.Error(row, cause);
            }
        }
    }

    private static void RequireNothingBeyondHeader(Grid grid, int row)
    {
        // Only a comma can be part of a number, so other files may have notes in a last column with no name.
        var allowedWidth = grid.IsCommaSeparated ? grid.Header.NamedWidth : grid.Header.Names.Count;
        for (var column = allowedWidth; column < grid.Width(row); column++)
        {
            var cell = grid[row, column];
            if (!cell.IsEmpty)
            {
                var cause =
                    $"the row has more cells than the header: {Messages.Quote(cell)} has no column. "
                    + "Put quotes around a value that holds the separator, as in \"1,000\", or name the column.";
                throw grid.Error(row, cause);
            }
        }
    }

    /// <summary>Whether the row's cell in each required column is that column's own name.</summary>
    private static bool RepeatsHeader(Grid grid, int row, RequiredColumn[] required)
    {
        // One column is too little to go by, since a row of data may be named like its column.
        if (required.Length <= 1)
        {
            return false;
        }

        foreach (var column in required)
        {
            if (!Header.Matches(grid[row, column.Index], column.Key))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A required column's position, and its name as <see cref="Header.Key"/> gives it.</summary>
    private readonly record struct RequiredColumn(int Index, string Key);
}
