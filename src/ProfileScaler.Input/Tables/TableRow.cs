namespace ProfileScaler.Input.Tables;

/// <summary>
/// One data row of a <see cref="Table"/>. A bad cell throws a <see cref="BadInputException"/> that says where it is.
/// </summary>
internal readonly struct TableRow
{
    private readonly Table table;
    private readonly int row;

    internal TableRow(Table table, int row)
    {
        this.table = table;
        this.row = row;
    }

    /// <summary>The line on which the row starts, or its row number in a workbook, from 1.</summary>
    public int Line => Grid.Line(row);

    /// <summary>
    /// The failures that the row counts, under whatever heading. A reader can meet any only if it has set
    /// <see cref="TableOptions.UsesFailures"/>.
    /// </summary>
    public long Failures => table.FailureColumns.CountIn(row);

    private Grid Grid => table.Grid;

    /// <summary>Whether the cell is empty, or the table has no such column.</summary>
    public bool IsBlank(string column) => Grid[row, Grid.Header.IndexOf(column)].IsEmpty;

    /// <summary>The cell's trimmed text, which must not be blank.</summary>
    public string Text(string column) => Grid[row, RequireFilled(column)].ToString();

    /// <summary>The cell as a finite number that is not negative.</summary>
    public double Number(string column) => table.Numbers.Number(row, RequireFilled(column));

    /// <summary>The cell as an exact whole number that is not negative, such as 1000, 1e3 or 1000.0.</summary>
    public long Count(string column) => table.Numbers.Count(row, RequireFilled(column));

    /// <summary>An error whose message is the file, the line and the cause.</summary>
    public BadInputException Error(string cause) => Grid.Error(row, cause);

    /// <summary>Requires the column to exist and this row's cell in it to have text. Returns its position.</summary>
    internal int RequireFilled(string column)
    {
        var index = Grid.Header.IndexOf(column);
        if (index == Header.Absent)
        {
            throw Messages.Error(Grid.Path, Grid.Header.Line, $"there is no column '{column}'. Add it to the table.");
        }

        if (Grid[row, index].IsEmpty)
        {
            throw Error($"column '{column}' is blank. Fill it in, or delete the row.");
        }

        return index;
    }
}
