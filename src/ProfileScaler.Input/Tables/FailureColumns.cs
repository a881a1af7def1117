using System.Text;
using ProfileScaler.Input.Numbers;

namespace ProfileScaler.Input.Tables;

/// <summary>
/// Finds the failures that a table records. Every bound from a table assumes that its tests passed, so a failure must
/// reach the table's reader or stop the command. The rules are in docs/reference/tables.md, under "Failures".
/// </summary>
internal sealed class FailureColumns
{
    private const string Advice =
        "The result holds only for failure-free tests. Mend the fault and test again, or see 'bound tests --failures'. "
        + "If the column means something else, rename it.";

    private readonly Grid grid;
    private readonly CellNumbers numbers;
    private readonly int testsColumn;
    private readonly int[] extraColumns;
    private readonly int[] countColumns;

    public FailureColumns(Grid grid, int nameColumn, CellNumbers numbers, IEnumerable<string> noteColumns)
    {
        this.grid = grid;
        this.numbers = numbers;
        testsColumn = grid.Header.IndexOf("tests");
        var namedColumns = Enumerable.Range(0, grid.Header.NamedWidth).Where(column => Heading(column).Length > 0);
        extraColumns =
        [
            .. namedColumns.Except([nameColumn, .. numbers.Columns, .. noteColumns.Select(grid.Header.IndexOf)]),
        ];
        countColumns = Array.FindAll(extraColumns, IsHeadedAsFailures);
    }

    /// <summary>The failures of one row, in all the columns that count them.</summary>
    /// <exception cref="BadInputException">A cell is not a count, or they add up to too many.</exception>
    public long CountIn(int row)
    {
        long failures = 0;
        foreach (var column in countColumns)
        {
            var inColumn = IsNone(row, column) ? 0 : numbers.Count(row, column);
            if (inColumn > long.MaxValue - failures)
            {
                throw grid.Error(row, $"the failures add up to more than {long.MaxValue}. Check them.");
            }

            failures += inColumn;
        }

        return failures;
    }

    /// <summary>Refuses anything but "none" in a column that counts failures.</summary>
    public void RequireNoneCounted()
    {
        foreach (var column in countColumns)
        {
            RefuseAny(column, row => !IsNone(row, column), "records failures");
        }
    }

    /// <summary>Refuses a row of totals, now left out, that had more failures than the rows of data have.</summary>
    public void RequireTotalAccountedFor(long total)
    {
        if (total > 0 && total > Enumerable.Range(0, grid.RowCount).Sum(row => (double)CountIn(row)))
        {
            const string Cause = "the row of totals has more failures than the rows above it. Give them in those rows.";
            throw Messages.Error(grid.Path, grid.Header.Line, Cause);
        }
    }

    /// <summary>Refuses a failure that shows in another way: as a verdict, or as fewer passes than tests.</summary>
    public void RequireNoneImplied()
    {
        foreach (var column in extraColumns.Except(countColumns))
        {
            if (FailureWords.NameVerdict(Heading(column)))
            {
                RefuseAny(column, row => FailureWords.SayFailed(grid[row, column].ToString()), "records a failure");
            }

            if (FailureWords.NamePasses(Heading(column)))
            {
                RefuseAny(column, row => ShowsTooFewPasses(row, column), "shows failures, since not every test passed");
            }
        }
    }

    /// <summary>
    /// No list of words is complete, so this warns of any other column that looks like counts of failed tests.
    /// </summary>
    public void WarnOfLookalikes(List<string> warnings)
    {
        var hasTests = testsColumn != Header.Absent || grid.Header.IndexOf("time") != Header.Absent;
        if (!hasTests)
        {
            return;
        }

        foreach (var column in extraColumns.Except(countColumns).Where(LooksLikeFailureCounts))
        {
            var warning =
                $"the column {Messages.Quote(Heading(column))} is not read. "
                + "If it counts failures, the result does not hold.";
            warnings.Add(Messages.At(grid.Path, grid.Header.Line, warning));
        }
    }

    private string Heading(int column) => grid.Header.Names[column];

    private bool IsHeadedAsFailures(int column)
    {
        // A spreadsheet saves text in its user's own code page, which the file does not name.
        var heading = Heading(column);
        var otherReadings = Ascii.IsValid(heading) ? [] : OtherCodePages.Readings(heading);
        var namesFailures = otherReadings.Prepend(heading).Any(FailureWords.NameFailures);
        return namesFailures && !FailureWords.NameDescription(heading);
    }

    private bool IsNone(int row, int column)
    {
        var cell = grid[row, column];
        return cell.IsEmpty || numbers.Estimate(row, column) == 0 || FailureWords.SayNone(cell);
    }

    private bool ShowsTooFewPasses(int row, int column)
    {
        var cell = grid[row, column];
        if (cell.EndsWith('%'))
        {
            return numbers.Estimate(row, column) < 1;
        }

        var isNo = cell.Equals("no", StringComparison.OrdinalIgnoreCase);
        var isFalse = cell.Equals("false", StringComparison.OrdinalIgnoreCase);
        return isNo || isFalse || numbers.Estimate(row, column) < numbers.Estimate(row, testsColumn);
    }

    /// <summary>
    /// Whether it holds whole numbers, of which some are 0 and some are not, and none above the tests.
    /// </summary>
    private bool LooksLikeFailureCounts(int column)
    {
        var hasZero = false;
        var hasMore = false;
        var isRowNumber = grid.RowCount > 2;
        for (var row = 0; row < grid.RowCount; row++)
        {
            var value = grid[row, column].IsEmpty ? 0 : numbers.Estimate(row, column);
            if (value is null || !double.IsInteger(value.Value) || value > numbers.Estimate(row, testsColumn))
            {
                return false;
            }

            hasZero |= value == 0;
            hasMore |= value > 0;
            isRowNumber &= value == row;
        }

        return hasZero && hasMore && !isRowNumber;
    }

    private void RefuseAny(int column, Func<int, bool> hasFailed, string finding)
    {
        for (var row = 0; row < grid.RowCount; row++)
        {
            if (hasFailed(row))
            {
                var cell = $"{Messages.Quote(grid[row, column])} in column {Messages.Quote(Heading(column))}";
                throw grid.Error(row, $"{cell} {finding}. {Advice}");
            }
        }
    }
}
