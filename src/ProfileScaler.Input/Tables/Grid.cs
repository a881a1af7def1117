using System.Buffers;

namespace ProfileScaler.Input.Tables;

/// <summary>
/// The trimmed cells under a header. Their text lies end to end in one buffer, so that millions of them cost no
/// objects. A reader fills the grid by calling <see cref="AddCell"/> for each cell and then <see cref="EndRow"/>.
/// Rows and columns count from 0; a line is a row's place in the file, and counts from 1.
/// </summary>
internal sealed class Grid(string path, Header header, bool isCommaSeparated)
{
    /// <summary>The byte-order mark, the zero-width space, and the left-to-right and right-to-left marks.</summary>
    private const string InvisibleMarks = "\uFEFF\u200B\u200E\u200F";
    private const char NoBreakSpace = '\u00A0';

    private readonly ArrayBufferWriter<char> text = new();

    // Cells are numbered in one sequence, row after row. Cell c has the text from cellStarts[c] up to
    // cellStarts[c + 1], and row r has the cells from rowStarts[r] up to rowStarts[r + 1].
    private readonly List<int> cellStarts = [0];
    private readonly List<int> rowStarts = [0];

    // These have one entry for each cell, and one for each row.
    private readonly List<bool> storedAsNumber = [];
    private readonly List<int> lines = [];

    public string Path => path;

    public Header Header => header;

    public bool IsCommaSeparated => isCommaSeparated;

    public int RowCount => lines.Count;

    private int CellCount => storedAsNumber.Count;

    /// <summary>The cell's text; empty for an absent column, or beyond the end of a short row.</summary>
    public ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            if (!HasCell(row, column))
            {
                return [];
            }

            var cell = rowStarts[row] + column;
            return text.WrittenSpan[cellStarts[cell]..cellStarts[cell + 1]];
        }
    }

    /// <summary>The line of the file on which the row starts.</summary>
    public int Line(int row) => lines[row];

    /// <summary>The number of cells in the row, blank ones included.</summary>
    public int Width(int row) => rowStarts[row + 1] - rowStarts[row];

    /// <summary>Whether a workbook held the cell as a number. Its text then uses a point, in any locale.</summary>
    public bool IsStoredAsNumber(int row, int column) =>
        HasCell(row, column) && storedAsNumber[rowStarts[row] + column];

    /// <summary>An error whose message is the file, the row's line and the cause.</summary>
    public BadInputException Error(int row, string cause) => Messages.Error(path, Line(row), cause);

    /// <summary>Removes padding, and the invisible marks that come with pasted text.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell)
    {
        // Nearly all cells need no trimming, and this test is quicker than trying.
        if (!cell.IsEmpty && IsVisibleAscii(cell[0]) && IsVisibleAscii(cell[^1]))
        {
            return cell;
        }

        return cell.Trim().Trim(InvisibleMarks).Trim();
    }

    /// <summary>Makes room ahead, since growing would copy a large table several times.</summary>
    public void Reserve(int characters, int rows)
    {
        var rowCapacity = Math.Min(rows, TableLimits.Rows) + 1;

        // Each cell takes at least one character of the file, if only for its separator.
        var mostCells = Math.Min(characters, TableLimits.Cells);
        var cellsInFullRows = (long)rowCapacity * header.Names.Count;
        var cellCapacity = (int)Math.Min(cellsInFullRows, mostCells) + 1;

        // Asking the buffer for a span makes it grow.
        text.GetSpan(characters);
        cellStarts.EnsureCapacity(cellCapacity);
        storedAsNumber.EnsureCapacity(cellCapacity);
        rowStarts.EnsureCapacity(rowCapacity);
        lines.EnsureCapacity(rowCapacity);
    }

    /// <summary>Adds a cell to the row being built. The line is for error messages.</summary>
    public void AddCell(int line, ReadOnlySpan<char> cell, bool isNumber = false)
    {
        cell = Trim(cell);
        if (cell.Length > TableLimits.CellLength)
        {
            throw CellTooLong(line);
        }

        if (CellCount == TableLimits.Cells || text.WrittenCount > TableLimits.FileBytes)
        {
            throw TooManyCells(line);
        }

        // A pasted name must match the same name typed with plain spaces.
        var destination = text.GetSpan(cell.Length);
        cell.Replace(destination, NoBreakSpace, ' ');
        text.Advance(cell.Length);
        cellStarts.Add(text.WrittenCount);
        storedAsNumber.Add(isNumber);
    }

    /// <summary>Makes a row of the cells added since the last one, unless all are blank.</summary>
    public void EndRow(int line)
    {
        var firstCell = rowStarts[^1];
        var isBlank = cellStarts[firstCell] == text.WrittenCount;
        if (isBlank)
        {
            DropCellsFrom(firstCell);
            return;
        }

        if (RowCount == TableLimits.Rows)
        {
            throw TooManyRows(line);
        }

        rowStarts.Add(CellCount);
        lines.Add(line);
    }

    /// <summary>Leaves out the last row. No row may be added afterwards.</summary>
    public void DropLastRow() => lines.RemoveAt(RowCount - 1);

    private static bool IsVisibleAscii(char character) => character is > ' ' and <= '~';

    private bool HasCell(int row, int column) => column >= 0 && column < Width(row);

    private BadInputException CellTooLong(int line)
    {
        var limit = Messages.Grouped(TableLimits.CellLength);
        return Messages.Error(path, line, $"a cell is longer than the limit of {limit} characters. Shorten it.");
    }

    private BadInputException TooManyCells(int line)
    {
        var cause =
            $"the table is over the limit of {Messages.Grouped(TableLimits.Cells)} cells "
            + $"or {TableLimits.FileBytes / TableLimits.Megabyte} MB of text. Remove the columns that are not needed.";
        return Messages.Error(path, line, cause);
    }

    private BadInputException TooManyRows(int line)
    {
        var limit = Messages.Grouped(TableLimits.Rows);
        var cause = $"the table has more than the limit of {limit} rows. Combine rows into fewer.";
        return Messages.Error(path, line, cause);
    }

    private void DropCellsFrom(int firstCell)
    {
        var count = CellCount - firstCell;
        storedAsNumber.RemoveRange(firstCell, count);
        cellStarts.RemoveRange(firstCell + 1, count);
    }
}
