using ProfileScaler.Input.Numbers;

namespace ProfileScaler.Input.Tables;

/// <summary>Tells whether a row's numbers are the sums of other rows. A cell that is no number counts as 0.</summary>
internal sealed class RowSums(Grid grid, CellNumbers numbers)
{
    /// <summary>The share by which a total may miss its column's sum, as values are rounded for display.</summary>
    private const double Tolerance = 0.005;

    /// <summary>The most rows that a subtotal is held against, so that the search stays quick.</summary>
    private const int LargestGroup = 1_000;

    /// <summary>
    /// The columns in which the row has a number above 0. Maxima and uncertainties are left out, as nobody adds those.
    /// </summary>
    public int[] FilledColumns(int row)
    {
        int[] neverAdded = [grid.Header.IndexOf("max_rate"), grid.Header.IndexOf("uncertainty")];
        return [.. numbers.Columns.Except(neverAdded).Where(column => Value(row, column) > 0)];
    }

    public bool IsOne(int row, int column) => IsNear(Value(row, column), total: 1);

    public bool AddsUpAllAbove(int row, int column)
    {
        var total = Value(row, column);
        var sum = 0.0;
        for (var above = 0; above < row && !IsBeyond(sum, total); above++)
        {
            sum += Value(above, column);
        }

        return IsNear(sum, total);
    }

    /// <summary>
    /// Whether each number of the row is the sum of the same two or more rows, just above or below it.
    /// </summary>
    public bool AddsUpNeighbours(int row) => AddsUpGroup(row, step: -1) || AddsUpGroup(row, step: 1);

    private static bool IsNear(double sum, double total) => total > 0 && Math.Abs(sum - total) <= Tolerance * total;

    private static bool IsBeyond(double sum, double total) => sum > total * (1 + Tolerance);

    private bool AddsUpGroup(int row, int step)
    {
        var columns = FilledColumns(row);
        var totals = Array.ConvertAll(columns, column => Value(row, column));
        var sums = new double[columns.Length];
        var rowsOnThatSide = step < 0 ? row : grid.RowCount - 1 - row;
        var largestSize = columns.Length == 0 ? 0 : Math.Min(rowsOnThatSide, LargestGroup);
        for (var size = 1; size <= largestSize; size++)
        {
            var allAddUp = true;
            foreach (var (index, column) in columns.Index())
            {
                sums[index] += Value(row + (size * step), column);
                if (IsBeyond(sums[index], totals[index]))
                {
                    return false;
                }

                allAddUp &= IsNear(sums[index], totals[index]);
            }

            // Neighbouring rows of data are often equal, so a group of one shows nothing.
            if (allAddUp && size > 1)
            {
                return true;
            }
        }

        return false;
    }

    private double Value(int row, int column) => numbers.Estimate(row, column) ?? 0;
}
