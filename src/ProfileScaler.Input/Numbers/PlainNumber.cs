namespace ProfileScaler.Input.Numbers;

/// <summary>A short cut for the cells that fill large tables: a few digits, with at most one point among them.</summary>
internal static class PlainNumber
{
    /// <summary>Up to this length both parts are exact as doubles, so their quotient is correctly rounded.</summary>
    private const int MaxLength = 15;

    /// <summary>Reads the number as its digits over a power of ten.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out long digits, out long divisor)
    {
        (digits, divisor) = (0, 1);
        if (text.Length is 0 or > MaxLength || text[^1] == '.')
        {
            return false;
        }

        var inFraction = false;
        foreach (var c in text)
        {
            if (char.IsAsciiDigit(c))
            {
                digits = (digits * 10) + (c - '0');
                divisor *= inFraction ? 10 : 1;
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
