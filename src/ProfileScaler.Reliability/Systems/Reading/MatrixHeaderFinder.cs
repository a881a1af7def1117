using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>
/// Finds the header of an incidence matrix. It has no fixed names to know it by, so it is taken to be the row above
/// the first row of data. The table reader offers every row as a possible <see cref="Header"/>, data rows included.
/// </summary>
internal sealed class MatrixHeaderFinder
{
    private Header? rowAbove;
    private Header? currentRow;

    /// <summary>The header, or null if the file has no row of data and so is no matrix.</summary>
    public static Header? Find(string path)
    {
        var finder = new MatrixHeaderFinder();
        var untilFirstDataRow = new HeaderSearch(path, requiredColumns: [], finder.VisitRow);
        var fromFirstDataRow = TableFile.Find(path, untilFirstDataRow, warnings: []);
        if (fromFirstDataRow is null)
        {
            return null;
        }

        if (finder.rowAbove is null)
        {
            throw Messages.Error(
                path,
                fromFirstDataRow.Header.Line,
                "an incidence matrix needs a header above this row, with names other than 0 and 1. "
                    + IncidenceMatrix.CutsetListAdvice
            );
        }

        return finder.rowAbove;
    }

    /// <summary>A lone <c>#</c> starts no comment, since it may head a column of row numbers.</summary>
    private static bool IsComment(Header row)
    {
        var firstCell = row.Names[0];
        var isHashComment = firstCell.StartsWith('#') && firstCell.Length > 1;
        return isHashComment || firstCell.StartsWith("//", StringComparison.Ordinal);
    }

    private static bool IsData(Header row)
    {
        var cells = row.Names;
        var hasZeroOrOne = cells.Any(cell => MatrixCell.AsBit(cell) is not null);

        // A cutset such as {a, 1, b} falls into cells with unmatched braces when it is split at its commas.
        var isSplitCutset = cells.Any(cell => cell.Contains('{') != cell.Contains('}'));
        return cells.Count > 1 && hasZeroOrOne && !isSplitCutset;
    }

    /// <summary>Takes note of a row, and says whether to stop there because it is data.</summary>
    private bool VisitRow(Header row)
    {
        if (IsComment(row))
        {
            return false;
        }

        if (currentRow is null || row.Line != currentRow.Line)
        {
            rowAbove = currentRow;
            currentRow = row;
        }
        else if (row.Names.Count > currentRow.Names.Count)
        {
            // Each line comes once for each possible separator, and the right one gives the most cells.
            currentRow = row;
        }

        return IsData(row);
    }
}
