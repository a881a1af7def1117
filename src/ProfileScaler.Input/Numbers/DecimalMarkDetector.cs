using ProfileScaler.Input.Tables;

namespace ProfileScaler.Input.Numbers;

/// <summary>
/// Works out a cell's decimal mark when the user has named none. Most numbers can be read in only one way. One such
/// as 1,000 or 1.000 may be one or a thousand, and is settled by the table's other numbers or not at all.
/// The rules are in docs/reference/tables.md, under "The decimal mark".
/// </summary>
/// <param name="grid">The table's cells.</param>
/// <param name="numberColumns">The columns whose cells count as evidence of the mark.</param>
internal sealed class DecimalMarkDetector(Grid grid, IReadOnlyList<int> numberColumns)
{
    // This takes a pass over the whole table, so it waits until an ambiguous cell is met.
    private readonly Lazy<Evidence> evidence = new(() => GatherEvidence(grid, numberColumns));

    /// <summary>The mark under which to read a cell that has a point or a comma; null if it stays ambiguous.</summary>
    public DecimalMark? MarkFor(ReadOnlySpan<char> cell)
    {
        // Text that is no number under either mark also leaves here, and is refused when it is parsed.
        if (!NumberText.IsNumber(cell, DecimalMark.Comma))
        {
            return DecimalMark.Point;
        }

        if (!NumberText.IsNumber(cell, DecimalMark.Point))
        {
            return DecimalMark.Comma;
        }

        var table = evidence.Value;
        if (table.ShowsPoint && table.ShowsComma)
        {
            return null;
        }

        if (table.ShowsPoint)
        {
            return DecimalMark.Point;
        }

        if (table.ShowsComma)
        {
            return DecimalMark.Comma;
        }

        // Where the decimal mark is a comma, spreadsheets part cells with another sign.
        if (grid.IsCommaSeparated && cell.Contains('.'))
        {
            return DecimalMark.Point;
        }

        return null;
    }

    private static Evidence GatherEvidence(Grid grid, IReadOnlyList<int> columns)
    {
        var showsPoint = false;
        var showsComma = false;
        foreach (var column in columns)
        {
            for (var row = 0; row < grid.RowCount; row++)
            {
                // A workbook's stored number always gets a point, so it says nothing of how its author writes.
                var cell = grid[row, column];
                if (cell.ContainsAny('.', ',') && !grid.IsStoredAsNumber(row, column))
                {
                    var mark = NumberText.MarkShownBy(cell);
                    showsPoint |= mark == DecimalMark.Point;
                    showsComma |= mark == DecimalMark.Comma;
                }
            }
        }

        return new Evidence(showsPoint, showsComma);
    }

    /// <summary>Whether some cell is a number only under a decimal point, and some only under a comma.</summary>
    private readonly record struct Evidence(bool ShowsPoint, bool ShowsComma);
}
