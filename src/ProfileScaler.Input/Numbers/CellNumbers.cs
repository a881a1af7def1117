using ProfileScaler.Input.Tables;

namespace ProfileScaler.Input.Numbers;

/// <summary>Reads a table's cells as numbers, under the decimal mark that the user gave or the table shows.</summary>
internal sealed class CellNumbers(Grid grid, IReadOnlyList<int> numberColumns, DecimalMark given)
{
    private readonly Lazy<(bool Point, bool Comma)> shownMarks = new(() => ShownMarks(grid, numberColumns));

    /// <summary>The columns known to hold numbers. Only they settle the mark: a version 1.2 elsewhere does not.</summary>
    public IReadOnlyList<int> Columns => numberColumns;

    public double Number(int row, int column) =>
        PlainNumber.TryParse(grid[row, column], out var digits, out var divisor)
        && (divisor == 1 || IsSurelyDecimalPoint(divisor))
            ? (double)digits / divisor
            : NumberInAnyForm(row, column);

    public long Count(int row, int column) =>
        PlainNumber.TryParse(grid[row, column], out var digits, out var divisor) && divisor == 1
            ? digits
            : CountInAnyForm(row, column);

    public double NumberOrZero(int row, int column) =>
        NumberText.IsNumber(grid[row, column], DecimalMark.Point)
        || NumberText.IsNumber(grid[row, column], DecimalMark.Comma)
            ? Number(row, column)
            : 0;

    // Only a point before exactly three digits can mark thousands.
    private bool IsSurelyDecimalPoint(long divisor) =>
        given == DecimalMark.Point || (given == DecimalMark.Detect && divisor != 1000);

    private double NumberInAnyForm(int row, int column) =>
        Parse(row, column, stackalloc char[BufferLength(row, column)]).TryGetDouble(out var value)
            ? value
            : throw Error(row, column, "is too large or too small to compute with. Check its exponent.");

    private long CountInAnyForm(int row, int column)
    {
        var numeral = Parse(row, column, stackalloc char[BufferLength(row, column)]);
        return numeral.TryGetCount(out var count)
            ? count
            : throw Error(
                row,
                column,
                numeral.IsWhole
                    ? $"is too large. The largest count is {long.MaxValue}."
                    : "is not a whole number. Give a count, such as 1000."
            );
    }

    private int BufferLength(int row, int column) => Math.Min(grid[row, column].Length, Numeral.MaxLength);

    private Numeral Parse(int row, int column, Span<char> buffer)
    {
        var text = grid[row, column];
        var mark =
            !text.ContainsAny('.', ',') || grid.IsStoredAsNumber(row, column) ? DecimalMark.Point
            : given != DecimalMark.Detect ? given
            : Detect(row, column);
        if (!Numeral.TryParse(text, mark, buffer, out var numeral))
        {
            throw Error(
                row,
                column,
                NumberText.MarkShownBy(text) == DecimalMark.Detect
                    ? "is not a number. Write a plain one, such as 1200 or 0.25."
                    : $"is not a number under --decimal {(given == DecimalMark.Comma ? "comma" : "point")}. Change the value or the option."
            );
        }

        return numeral.IsNegative ? throw Error(row, column, "is negative. Give zero or more.") : numeral;
    }

    private DecimalMark Detect(int row, int column)
    {
        var text = grid[row, column];
        if (!NumberText.IsNumber(text, DecimalMark.Comma))
        {
            return DecimalMark.Point;
        }

        if (!NumberText.IsNumber(text, DecimalMark.Point))
        {
            return DecimalMark.Comma;
        }

        return shownMarks.Value switch
        {
            (Point: true, Comma: false) => DecimalMark.Point,
            (Point: false, Comma: true) => DecimalMark.Comma,
            (Point: false, Comma: false) when grid.IsCommaSeparated && text.Contains('.') => DecimalMark.Point,
            _ => throw Error(
                row,
                column,
                "is ambiguous: its separator may mark thousands or decimals. Pass --decimal point or --decimal comma to name the decimal mark."
            ),
        };
    }

    private static (bool Point, bool Comma) ShownMarks(Grid grid, IReadOnlyList<int> columns)
    {
        var (point, comma) = (false, false);
        foreach (var column in columns)
        {
            for (var row = 0; row < grid.RowCount; row++)
            {
                if (grid[row, column].ContainsAny('.', ',') && !grid.IsStoredAsNumber(row, column))
                {
                    var mark = NumberText.MarkShownBy(grid[row, column]);
                    point |= mark == DecimalMark.Point;
                    comma |= mark == DecimalMark.Comma;
                }
            }
        }

        return (point, comma);
    }

    private BadInputException Error(int row, int column, string cause) =>
        Messages.Error(
            grid.Path,
            grid.Line(row),
            $"{Messages.Quote(grid[row, column])} in column {Messages.Quote(grid.Header.Names[column])} {cause}"
        );
}
