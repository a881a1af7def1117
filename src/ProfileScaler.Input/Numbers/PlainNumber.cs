namespace ProfileScaler.Input.Numbers;

/// <summary>
/// A fast reader for the cells that fill large tables: a few digits, with at most one point among them.
/// Any other form is left to <see cref="Numeral"/>.
/// </summary>
internal static class PlainNumber
{
    /// <summary>
    /// Up to this length the digits and the divisor are both exact as doubles, so their quotient is correctly rounded.
    /// </summary>
    private const int MaxLength = 15;

    /// <summary>Reads the number as its digits over a power of ten: 12.5 gives 125 and the divisor 10.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out long digits, out long divisor)
    {
        digits = 0;
        divisor = 1;

        // A final point is refused so that a divisor of 1 always means that the text has no point.
        if (text.IsEmpty || text.Length > MaxLength || text[^1] == '.')
        {
            return false;
        }

        var inFraction = false;
        foreach (var c in text)
        {
            if (char.IsAsciiDigit(c))
            {
                digits = (digits * 10) + (c - '0');
                if (inFraction)
                {
                    divisor *= 10;
                }
            }
            else if (c == '.' && !inFraction)
            {
                inFraction = true;
            }
            else
            {
                return false;
            }
        }

        return true;
    }
}
