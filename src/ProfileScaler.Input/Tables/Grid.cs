using System.Buffers;

namespace ProfileScaler.Input.Tables;

/// <summary>The trimmed cells under a header, in one buffer, so that millions of them cost no objects.</summary>
internal sealed class Grid(string path, Header header, bool isCommaSeparated)
{
    private readonly ArrayBufferWriter<char> text = new();
    private readonly List<int> cellStarts = [0];
    private readonly List<bool> storedAsNumber = [];
    private readonly List<int> rowStarts = [0];
    private readonly List<int> lines = [];

    public string Path => path;

    public Header Header => header;

    public bool IsCommaSeparated => isCommaSeparated;

    public int RowCount => lines.Count;

    /// <summary>The cell's text; empty for an absent column, or beyond the end of a short row.</summary>
    public ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            var cell = rowStarts[row] + column;
            return (uint)column < Width(row) ? text.WrittenSpan[cellStarts[cell]..cellStarts[cell + 1]] : [];
        }
    }

    public int Line(int row) => lines[row];

    public int Width(int row) => rowStarts[row + 1] - rowStarts[row];

    /// <summary>Whether a workbook held the cell as a number, whose text then has a decimal point in any locale.</summary>
    public bool IsStoredAsNumber(int row, int column) =>
        (uint)column < Width(row) && storedAsNumber[rowStarts[row] + column];

    /// <summary>Removes padding, and the invisible marks that come with pasted text.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) =>
        cell is [> ' ' and <= '~', .., > ' ' and <= '~'] ? cell : cell.Trim().Trim("\uFEFF\u200B\u200E\u200F").Trim();

    /// <summary>Makes room ahead, since growing would copy a large table several times.</summary>
    public void Reserve(int characters, int rows)
    {
        rows = Math.Min(rows, TableLimits.Rows) + 1;
        var cells = (int)Math.Min((long)rows * header.Names.Count, Math.Min(characters, TableLimits.Cells)) + 1;
        text.GetSpan(characters);
        cellStarts.EnsureCapacity(cells);
        storedAsNumber.EnsureCapacity(cells);
        rowStarts.EnsureCapacity(rows);
        lines.EnsureCapacity(rows);
    }

    public void AddCell(int line, ReadOnlySpan<char> cell, bool isNumber = false)
    {
        cell = Trim(cell);
        if (cell.Length > TableLimits.CellLength)
        {
            throw CellTooLong(line);
        }

        if (storedAsNumber.Count == TableLimits.Cells || text.WrittenCount > TableLimits.FileBytes)
        {
            throw TooManyCells(line);
        }

        // A pasted name must match the same name typed with plain spaces.
        cell.Replace(text.GetSpan(cell.Length), '\u00A0', ' ');
        text.Advance(cell.Length);
        cellStarts.Add(text.WrittenCount);
        storedAsNumber.Add(isNumber);
    }

    /// <summary>Makes a row of the cells added since the last one, unless all are blank.</summary>
    public void EndRow(int line)
    {
        var firstCell = rowStarts[^1];
        if (cellStarts[firstCell] == text.WrittenCount)
        {
            DropCellsFrom(firstCell);
            return;
        }

        if (RowCount == TableLimits.Rows)
        {
            throw TooManyRows(line);
        }

        rowStarts.Add(storedAsNumber.Count);
        lines.Add(line);
    }

    /// <summary>Leaves out the last row. No row may be added afterwards.</summary>
    public void DropLastRow() => lines.RemoveAt(RowCount - 1);

    private BadInputException CellTooLong(int line) =>
        Messages.Error(
            path,
            line,
            $"a cell is longer than the limit of {Messages.Grouped(TableLimits.CellLength)} characters. Shorten it."
        );

    private BadInputException TooManyCells(int line) =>
        Messages.Error(
            path,
            line,
            $"the table is over the limit of {Messages.Grouped(TableLimits.Cells)} cells or {TableLimits.FileBytes / TableLimits.Megabyte} MB of text. Remove the columns that are not needed."
        );

    private BadInputException TooManyRows(int line) =>
        Messages.Error(
            path,
            line,
            $"the table has more than the limit of {Messages.Grouped(TableLimits.Rows)} rows. Combine rows into fewer."
        );

    private void DropCellsFrom(int firstCell)
    {
        var count = storedAsNumber.Count - firstCell;
        storedAsNumber.RemoveRange(firstCell, count);
        cellStarts.RemoveRange(firstCell + 1, count);
    }
}
