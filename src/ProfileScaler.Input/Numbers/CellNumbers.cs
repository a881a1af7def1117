using ProfileScaler.Input.Tables;

namespace ProfileScaler.Input.Numbers;

/// <summary>
/// Reads a table's cells as numbers, under the decimal mark that the user gave or the table shows.
/// A cell that is negative, ambiguous or not a number is refused with a <see cref="BadInputException"/>.
/// </summary>
internal sealed class CellNumbers(Grid grid, IReadOnlyList<int> numberColumns, DecimalMark givenMark)
{
    /// <summary>The divisor of a number with exactly three digits after its point, such as 1.250.</summary>
    private const long ThreeDigitDivisor = 1000;

    private readonly DecimalMarkDetector detector = new(grid, numberColumns);

    /// <summary>
    /// The columns known to hold numbers. Only they settle the decimal mark, so a version such as 1.2 in another
    /// column does not.
    /// </summary>
    public IReadOnlyList<int> Columns => numberColumns;

    /// <summary>The cell as a finite number, zero or more.</summary>
    public double Number(int row, int column)
    {
        var isPlain = PlainNumber.TryParse(grid[row, column], out var digits, out var divisor);
        var hasNoPoint = divisor == 1;
        if (isPlain && (hasNoPoint || IsSurelyDecimalPoint(divisor)))
        {
            return (double)digits / divisor;
        }

        return NumberInAnyForm(row, column);
    }

    /// <summary>The cell as an exact whole number, zero or more.</summary>
    public long Count(int row, int column)
    {
        var isPlain = PlainNumber.TryParse(grid[row, column], out var digits, out var divisor);
        var hasNoPoint = divisor == 1;
        if (isPlain && hasNoPoint)
        {
            return digits;
        }

        return CountInAnyForm(row, column);
    }

    /// <summary>
    /// The cell's number for a check that refuses nothing, or null if it has none. An ambiguous separator is taken to
    /// mark thousands.
    /// </summary>
    public double? Estimate(int row, int column)
    {
        var text = grid[row, column];
        var isPlain = PlainNumber.TryParse(text, out var digits, out var divisor);
        if (isPlain && divisor == 1)
        {
            return digits;
        }

        var markIfThousands = text.Contains(',') ? DecimalMark.Point : DecimalMark.Comma;
        var mark = KnownMarkOf(row, column) ?? markIfThousands;
        Span<char> buffer = stackalloc char[BufferLength(row, column)];
        if (!Numeral.TryParse(text, mark, buffer, out var numeral))
        {
            return null;
        }

        return numeral.TryGetDouble(out var value) ? value : null;
    }

    private bool IsSurelyDecimalPoint(long divisor)
    {
        if (givenMark == DecimalMark.Detect)
        {
            // Only a point before exactly three digits can mark thousands.
            return divisor != ThreeDigitDivisor;
        }

        return givenMark == DecimalMark.Point;
    }

    private double NumberInAnyForm(int row, int column)
    {
        Span<char> buffer = stackalloc char[BufferLength(row, column)];
        var numeral = Parse(row, column, buffer);
        if (!numeral.TryGetDouble(out var value))
        {
            throw Error(row, column, "is too large or too small to compute with. Check its exponent.");
        }

        return value;
    }

    private long CountInAnyForm(int row, int column)
    {
        Span<char> buffer = stackalloc char[BufferLength(row, column)];
        var numeral = Parse(row, column, buffer);
        if (!numeral.IsWhole)
        {
            throw Error(row, column, "is not a whole number. Give a count, such as 1000.");
        }

        if (!numeral.TryGetCount(out var count))
        {
            throw Error(row, column, $"is too large. The largest count is {long.MaxValue}.");
        }

        return count;
    }

    private int BufferLength(int row, int column) => Math.Min(grid[row, column].Length, Numeral.MaxLength);

    private Numeral Parse(int row, int column, Span<char> buffer)
    {
        var mark = MarkOf(row, column);
        if (!Numeral.TryParse(grid[row, column], mark, buffer, out var numeral))
        {
            throw NotANumber(row, column);
        }

        if (numeral.IsNegative)
        {
            throw Error(row, column, "is negative. Give zero or more.");
        }

        return numeral;
    }

    private DecimalMark? KnownMarkOf(int row, int column)
    {
        // With no point or comma in the text, either mark gives the same number.
        var text = grid[row, column];
        if (!text.ContainsAny('.', ',') || grid.IsStoredAsNumber(row, column))
        {
            return DecimalMark.Point;
        }

        return givenMark == DecimalMark.Detect ? detector.MarkFor(text) : givenMark;
    }

    private DecimalMark MarkOf(int row, int column)
    {
        var mark = KnownMarkOf(row, column);
        if (mark is null)
        {
            const string Cause =
                "is ambiguous: its separator may mark thousands or decimals. "
                + "Pass --decimal point or --decimal comma to name the decimal mark.";
            throw Error(row, column, Cause);
        }

        return mark.Value;
    }

    private BadInputException NotANumber(int row, int column)
    {
        if (grid[row, column].Length > Numeral.MaxLength)
        {
            var cause = $"is longer than the limit of {Numeral.MaxLength} characters for a number. Shorten it.";
            return Error(row, column, cause);
        }

        var fitsOtherMark = NumberText.MarkShownBy(grid[row, column]) != DecimalMark.Detect;
        if (fitsOtherMark)
        {
            var markName = givenMark == DecimalMark.Comma ? "comma" : "point";
            return Error(row, column, $"is not a number under --decimal {markName}. Change the value or the option.");
        }

        return Error(row, column, "is not a number. Write a plain one, such as 1200 or 0.25.");
    }

    private BadInputException Error(int row, int column, string cause)
    {
        var cell = Messages.Quote(grid[row, column]);
        var columnName = Messages.Quote(grid.Header.Names[column]);
        return grid.Error(row, $"{cell} in column {columnName} {cause}");
    }
}
