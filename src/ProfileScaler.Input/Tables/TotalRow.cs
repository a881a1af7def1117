using ProfileScaler.Input.Numbers;

namespace ProfileScaler.Input.Tables;

/// <summary>
/// Keeps a spreadsheet's totals from counting as data, without losing a real row that is named "Sum". Either mistake
/// can lower a bound, so a row is left out only if two signs agree that it is a total. With one sign, the table is
/// refused or the user is warned. The rules are in docs/reference/tables.md, under "Rows that are not data".
/// </summary>
internal sealed class TotalRow(Grid grid, int nameColumn, CellNumbers numbers, Func<string, bool>? isKnownName)
{
    // Data can add up by chance, but hardly over so many rows in so many columns at once.
    private const int RowsBeyondChance = 3;
    private const int ColumnsBeyondChance = 2;

    private readonly RowSums sums = new(grid, numbers);

    private int LastRow => grid.RowCount - 1;

    /// <summary>Drops a last row that is a total, and refuses or warns of any other row that may be one.</summary>
    public void LeaveOut(List<string> warnings)
    {
        var lastMayBeTotal = LastRow > 0 && !IsKnown(LastRow);
        if (lastMayBeTotal && IsGrandTotal(LastRow))
        {
            Warn(warnings, LastRow, "left out the row {0}, which adds up the rows above it. If it is data, rename it.");
            grid.DropLastRow();
        }
        else if (lastMayBeTotal)
        {
            CheckKeptLastRow(warnings);
        }

        CheckSubtotals(warnings);
    }

    private ReadOnlySpan<char> Name(int row) => grid[row, nameColumn];

    private bool IsKnown(int row) => isKnownName is not null && isKnownName(Name(row).ToString());

    private bool IsGrandTotal(int row)
    {
        // One column is enough under a label, since a sheet often totals only some of its columns.
        var isLabelled = TotalLabels.HasSureWord(Name(row)) || TotalLabels.IsPossible(Name(row));
        if (isLabelled)
        {
            return numbers.Columns.Any(column => sums.AddsUpAllAbove(row, column));
        }

        // No class can have the probability 1 when those above it already add up to that.
        var isAllProbability = sums.IsOne(row, grid.Header.IndexOf("probability"));
        var hasSecondSign = isAllProbability || TotalLabels.HasPossibleWord(Name(row));
        return hasSecondSign && AddsUpEveryColumn(row);
    }

    private bool AddsUpEveryColumn(int row)
    {
        var columns = sums.FilledColumns(row);
        var addsUp = columns.Length > 0 && columns.All(column => sums.AddsUpAllAbove(row, column));
        return row > 1 && addsUp;
    }

    private void CheckKeptLastRow(List<string> warnings)
    {
        if (TotalLabels.IsPossible(Name(LastRow)))
        {
            const string Warning =
                "the row {0} counts as data, as it does not add up the rows above it. If it is a total, delete it.";
            Warn(warnings, LastRow, Warning);
            return;
        }

        // The total of probabilities is 1, so a last class with any other probability is data.
        var hasProbability = sums.FilledColumns(LastRow).Contains(grid.Header.IndexOf("probability"));
        var isClassTable = hasProbability && grid.Header.IndexOf("class") == nameColumn;
        if (isClassTable || !AddsUpEveryColumn(LastRow))
        {
            return;
        }

        var rowsAbove = LastRow;
        if (rowsAbove >= RowsBeyondChance && sums.FilledColumns(LastRow).Length >= ColumnsBeyondChance)
        {
            var cause =
                $"the row {Messages.Quote(Name(LastRow))} is the sum of the rows above it in every column, "
                + "and a total must not count as data. Delete it or, if it is data, move it up.";
            throw grid.Error(LastRow, cause);
        }

        Warn(
            warnings,
            LastRow,
            "the row {0} counts as data, but adds up the rows above it. If it is a total, delete it."
        );
    }

    private void CheckSubtotals(List<string> warnings)
    {
        List<int> suspects = [];
        for (var row = 0; row < grid.RowCount; row++)
        {
            var hasSureWord = TotalLabels.HasSureWord(Name(row));
            var hasLabel = hasSureWord || TotalLabels.HasPossibleWord(Name(row));
            if (!hasLabel || IsKnown(row))
            {
                continue;
            }

            if (TotalLabels.IsSure(Name(row)) || sums.AddsUpNeighbours(row))
            {
                var cause =
                    $"the row {Messages.Quote(Name(row))} looks like a total, which must not count as data. "
                    + "Delete it, or rename it if it is data.";
                throw grid.Error(row, cause);
            }

            if (hasSureWord)
            {
                suspects.Add(row);
            }
        }

        if (suspects.Count > 0)
        {
            var names = Wording.List(suspects.Select(row => Messages.Quote(Name(row))));
            var warning = $"rows that are named like totals count as data: {names}. Delete any that is a total.";
            warnings.Add(Messages.At(grid.Path, grid.Line(suspects[0]), warning));
        }
    }

    /// <summary>Adds a warning, in which {0} stands for the row's name.</summary>
    private void Warn(List<string> warnings, int row, string warning)
    {
        var named = warning.Replace("{0}", Messages.Quote(Name(row)), StringComparison.Ordinal);
        warnings.Add(Messages.At(grid.Path, grid.Line(row), named));
    }
}
