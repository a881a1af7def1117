using System.Globalization;

namespace ProfileScaler.Input.Numbers;

/// <summary>A written number, held exactly: its significant digits times a power of ten.</summary>
internal readonly ref struct Numeral
{
    /// <summary>The longest text taken for a number, and so the size of the buffer that parsing needs.</summary>
    public const int MaxLength = 400;

    private readonly ReadOnlySpan<char> digits;
    private readonly int exponent;
    private readonly bool isPercentage;

    private Numeral(ReadOnlySpan<char> allDigits, int exponent, bool hasMinus, bool isPercentage)
    {
        var significant = allDigits.TrimStart('0');
        digits = significant.TrimEnd('0');
        this.exponent = digits.IsEmpty ? 0 : exponent + significant.Length - digits.Length - (isPercentage ? 2 : 0);
        this.isPercentage = isPercentage;
        IsNegative = hasMinus && !digits.IsEmpty;
    }

    public bool IsNegative { get; }

    public bool IsWhole => exponent >= 0 && !isPercentage;

    /// <summary>Reads trimmed text under one decimal mark. The result keeps its digits in the buffer.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, DecimalMark mark, Span<char> buffer, out Numeral numeral)
    {
        numeral = default;
        if (text.IsEmpty || text.Length > buffer.Length)
        {
            return false;
        }

        var hasMinus = text[0] is '-' or '\u2212';
        text = hasMinus || text[0] == '+' ? text[1..] : text;
        var isPercentage = text.EndsWith('%');
        text = isPercentage ? text[..^1].TrimEnd() : text;

        var exponent = 0;
        var exponentAt = text.IndexOfAny('e', 'E');
        if (exponentAt >= 0)
        {
            if (
                !short.TryParse(
                    text[(exponentAt + 1)..],
                    NumberStyles.AllowLeadingSign,
                    CultureInfo.InvariantCulture,
                    out var written
                )
            )
            {
                return false;
            }

            exponent = written;
            text = text[..exponentAt];
        }

        var markAt = text.IndexOf(mark == DecimalMark.Comma ? ',' : '.');
        var whole = markAt < 0 ? text : text[..markAt];
        var fraction = markAt < 0 ? [] : text[(markAt + 1)..];

        // Nobody groups the digits of a mantissa, so 1.000E+03 is not ambiguous.
        if (!IsDigits(fraction) || !(IsDigits(whole) || (exponentAt < 0 && IsGrouped(whole))))
        {
            return false;
        }

        var length = 0;
        foreach (var c in text)
        {
            if (char.IsAsciiDigit(c))
            {
                buffer[length++] = c;
            }
        }

        numeral = new Numeral(buffer[..length], exponent - fraction.Length, hasMinus, isPercentage);
        return length > 0;
    }

    public static bool IsDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9');

    /// <summary>The nearest double; false if that is infinite, or zero for a number that is not.</summary>
    public bool TryGetDouble(out double value)
    {
        value = 0;
        if (digits.IsEmpty)
        {
            return true;
        }

        // A percentage moves the exponent before the one rounding, so 0.7% is the same double as 0.007.
        Span<char> scientific = stackalloc char[digits.Length + "E-32768000".Length];
        digits.CopyTo(scientific);
        scientific[digits.Length] = 'E';
        exponent.TryFormat(
            scientific[(digits.Length + 1)..],
            out var exponentLength,
            provider: CultureInfo.InvariantCulture
        );
        var magnitude = double.Parse(
            scientific[..(digits.Length + 1 + exponentLength)],
            NumberStyles.AllowExponent,
            CultureInfo.InvariantCulture
        );
        value = IsNegative ? -magnitude : magnitude;
        return double.IsFinite(magnitude) && magnitude > 0;
    }

    /// <summary>The exact value; false unless it is a whole number from zero to <see cref="long.MaxValue"/>.</summary>
    public bool TryGetCount(out long value)
    {
        const int DigitsOfLong = 19;
        value = 0;
        if (IsNegative || !IsWhole || digits.Length + exponent > DigitsOfLong)
        {
            return false;
        }

        ulong count = 0;
        for (var place = 0; place < digits.Length + exponent; place++)
        {
            count = (count * 10) + (place < digits.Length ? (ulong)(digits[place] - '0') : 0);
        }

        value = count <= long.MaxValue ? (long)count : 0;
        return count <= long.MaxValue;
    }

    /// <summary>Thousands as in 1,234,567, or as India groups them: 12,34,567.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> whole)
    {
        var leading = whole.IndexOfAnyExceptInRange('0', '9');
        var separator = whole[leading];
        if (leading is < 1 or > 3 || whole[0] == '0' || !",. \u00A0\u202F\u2009'\u2019_".Contains(separator))
        {
            return false;
        }

        var groups = whole[(leading + 1)..];
        var width = groups.IndexOf(separator) == 2 && leading < 3 ? 2 : 3;
        while (groups.Length > 3 && groups[width] == separator && IsDigits(groups[..width]))
        {
            groups = groups[(width + 1)..];
        }

        return groups.Length == 3 && IsDigits(groups);
    }
}
