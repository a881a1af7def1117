using ProfileScaler.Input.Numbers;

namespace ProfileScaler.Input.Tables;

/// <summary>A table from a CSV or .xlsx file, however it was saved. What could be misread is refused.</summary>
internal sealed class Table
{
    /// <summary>The columns of numbers that a table may have without requiring them.</summary>
    private static readonly string[] OptionalNumberColumns =
    [
        "count",
        "rate",
        "max_rate",
        "tests",
        "probability",
        "uncertainty",
    ];

    private Table(Grid grid, CellNumbers numbers, FailureColumns failures, IReadOnlyList<string> warnings)
    {
        Grid = grid;
        Numbers = numbers;
        FailureColumns = failures;
        Warnings = warnings;
        var rows = new TableRow[grid.RowCount];
        for (var row = 0; row < rows.Length; row++)
        {
            rows[row] = new TableRow(this, row);
        }

        Rows = rows;
    }

    /// <summary>The file's path, as it was given.</summary>
    public string Path => Grid.Path;

    /// <summary>The data rows in the file's order; at least one.</summary>
    public IReadOnlyList<TableRow> Rows { get; }

    /// <summary>What was left out or assumed, to be shown to the user.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Grid Grid { get; }

    internal CellNumbers Numbers { get; }

    internal FailureColumns FailureColumns { get; }

    /// <summary>Reads the table under the first row that has all the required columns.</summary>
    /// <param name="path">A CSV or .xlsx file.</param>
    /// <param name="requiredColumns">The column that names the rows, then the required columns of numbers.</param>
    /// <param name="decimalMark">The decimal mark, if the user named it.</param>
    /// <param name="options">What else the reader knows or takes on.</param>
    /// <exception cref="BadInputException">
    /// The file is unreadable or malformed, lacks a column or data, or records failures that the reader does not use.
    /// </exception>
    public static Table Read(
        string path,
        IReadOnlyList<string> requiredColumns,
        DecimalMark decimalMark = DecimalMark.Detect,
        TableOptions? options = null
    )
    {
        options ??= new TableOptions();
        ArgumentOutOfRangeException.ThrowIfZero(requiredColumns.Count);
        List<string> warnings = [];
        var grid = TableFile.Read(path, requiredColumns, warnings);
        if (grid.RowCount == 0)
        {
            throw Messages.Error(path, grid.Header.Line, "there are no data rows under the header. Add at least one.");
        }

        RowShapes.Check(grid, requiredColumns);
        var numbers = new CellNumbers(grid, NumberColumns(grid.Header, requiredColumns), decimalMark);
        var nameColumn = grid.Header.IndexOf(requiredColumns[0]);

        // Failures are looked for first, since a row of totals may be the only one that gives them.
        var failures = new FailureColumns(grid, nameColumn, numbers, options.NoteColumns);
        failures.RequireNoneImplied();
        if (!options.UsesFailures)
        {
            failures.RequireNoneCounted();
        }

        var rowsWithTotal = grid.RowCount;
        var lastRowFailures = failures.CountIn(rowsWithTotal - 1);
        new TotalRow(grid, nameColumn, numbers, options.IsKnownName).LeaveOut(warnings);
        if (grid.RowCount < rowsWithTotal)
        {
            failures.RequireTotalAccountedFor(lastRowFailures);
        }

        failures.WarnOfLookalikes(warnings);
        WarnOfCommentedRow(grid, warnings);
        return new Table(grid, numbers, failures, warnings);
    }

    /// <summary>Whether the header has the column, in any case and spacing.</summary>
    public bool Has(string column) => Grid.Header.IndexOf(column) != Header.Absent;

    /// <summary>Requires every row to have its own text in the column. Case counts, as it does in code.</summary>
    /// <exception cref="BadInputException">A cell is blank, or two are the same.</exception>
    public void RequireUnique(string column)
    {
        var index = Rows[0].RequireFilled(column);

        // The set holds row numbers and compares their cells, so that no string is made for a cell.
        var sameText = EqualityComparer<int>.Create(
            (first, second) => Grid[first, index].SequenceEqual(Grid[second, index]),
            row => string.GetHashCode(Grid[row, index])
        );
        var seen = new HashSet<int>(Rows.Count, sameText);
        for (var row = 0; row < Rows.Count; row++)
        {
            Rows[row].RequireFilled(column);
            var isNew = seen.Add(row);
            if (!isNew)
            {
                seen.TryGetValue(row, out var earlierRow);
                var cause =
                    $"{column} {Messages.Quote(Grid[row, index])} is also on line {Grid.Line(earlierRow)}. "
                    + "Combine the two rows, or rename one.";
                throw Rows[row].Error(cause);
            }
        }
    }

    /// <summary>The positions of the columns of numbers, required or optional, that the header has.</summary>
    private static IReadOnlyList<int> NumberColumns(Header header, IReadOnlyList<string> requiredColumns)
    {
        // The first required column holds the rows' names.
        var names = requiredColumns.Skip(1).Union(OptionalNumberColumns);
        var positions = names.Select(header.IndexOf);
        return [.. positions.Where(position => position != Header.Absent)];
    }

    /// <summary>Warns if some rows start with #. If all do, the sign is taken to be part of their names.</summary>
    private static void WarnOfCommentedRow(Grid grid, List<string> warnings)
    {
        var markedRows = Enumerable.Range(0, grid.RowCount).Where(row => grid[row, 0].StartsWith('#')).ToList();
        if (markedRows.Count > 0 && markedRows.Count < grid.RowCount)
        {
            const string Warning =
                "rows that start with # and have several cells count as data. Delete any that is a comment.";
            warnings.Add(Messages.At(grid.Path, grid.Line(markedRows[0]), Warning));
        }
    }
}
