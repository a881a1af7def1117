using ProfileScaler.Input.Numbers;

namespace ProfileScaler.Input.Tables;

/// <summary>
/// Looks for a number that its own comma has split in two, in a comma-separated table whose last column is optional.
/// Under the header <c>class,tests,note</c>, the row <c>a,1,000,</c> would be read as 1 test with the note "000".
/// No text is pushed beyond the header, so the only clue is that the row has a cell too many.
/// </summary>
internal sealed class SplitNumbers
{
    private const int ThousandsGroupWidth = 3;

    private readonly Grid grid;
    private readonly int narrowestWidth;
    private readonly bool everyRowMayBeSplit;

    public SplitNumbers(Grid grid)
    {
        this.grid = grid;
        var rows = Enumerable.Range(0, grid.RowCount);
        narrowestWidth = rows.Min(grid.Width);

        // Rows that all end in a spare comma are fine, unless each of them could have got it from a split number.
        var everyRowIsTooWide = narrowestWidth > grid.Header.Names.Count;
        everyRowMayBeSplit = everyRowIsTooWide && rows.All(HasThousandsPair);
    }

    /// <summary>Whether the row has a cell too many, and two neighbouring cells that look like one number.</summary>
    public bool IsLikelyIn(int row)
    {
        var hasExtraCell = everyRowMayBeSplit || grid.Width(row) > narrowestWidth;
        if (!hasExtraCell)
        {
            return false;
        }

        // A row looks shifted if it is wider than the header and has text in the last named column. Any two numbers
        // side by side are then suspect. Otherwise the second must be one that nobody would write on its own.
        var header = grid.Header;
        var looksShifted = grid.Width(row) > header.Names.Count && !grid[row, header.NamedWidth - 1].IsEmpty;
        for (var column = 1; column < header.NamedWidth; column++)
        {
            var left = grid[row, column - 1];
            var right = grid[row, column];
            if (CouldBeOneNumber(left, right) && (looksShifted || IsGroupWithLeadingZero(right)))
            {
                return true;
            }
        }

        return false;
    }

    private static bool CouldBeOneNumber(ReadOnlySpan<char> left, ReadOnlySpan<char> right) =>
        !left.IsEmpty && !right.IsEmpty && Digits.ArePlain(left) && char.IsAsciiDigit(right[0]);

    /// <summary>Whether the cell is three digits that start with a zero, such as 000 or 050.</summary>
    private static bool IsGroupWithLeadingZero(ReadOnlySpan<char> cell) =>
        cell.Length == ThousandsGroupWidth && cell[0] == '0' && Digits.ArePlain(cell);

    /// <summary>Whether two neighbouring cells, joined by a comma, make a number such as 1,250.</summary>
    private bool HasThousandsPair(int row)
    {
        for (var column = 1; column < grid.Header.NamedWidth; column++)
        {
            var joined = $"{grid[row, column - 1]},{grid[row, column]}";
            if (NumberText.IsAmbiguous(joined))
            {
                return true;
            }
        }

        return false;
    }
}
