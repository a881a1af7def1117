using System.Globalization;

namespace ProfileScaler.Input.Numbers;

/// <summary>
/// A written number, held exactly: its significant digits times a power of ten. So 1,200 is held as 12 and the
/// exponent 2, and 0.7% as 7 and the exponent -3. Nothing is rounded until a double is asked for.
/// </summary>
internal readonly ref struct Numeral
{
    /// <summary>The longest text taken for a number, and so the size of the buffer that parsing needs.</summary>
    public const int MaxLength = 400;

    private const char UnicodeMinus = '\u2212';

    /// <summary>A percent sign multiplies a number by ten to this power.</summary>
    private const int PercentExponent = -2;

    /// <summary>The number of digits in <see cref="long.MaxValue"/>.</summary>
    private const int DigitsOfLong = 19;

    /// <summary>Characters enough for "E", a sign, and any exponent that parsing can give.</summary>
    private const int ExponentRoom = 10;

    /// <summary>The digits without leading or trailing zeros. There are none if the number is zero.</summary>
    private readonly ReadOnlySpan<char> digits;
    private readonly int exponent;
    private readonly bool isPercentage;

    private Numeral(ReadOnlySpan<char> allDigits, int lastDigitExponent, bool hasMinus, bool isPercentage)
    {
        var withoutLeadingZeros = allDigits.TrimStart('0');
        digits = withoutLeadingZeros.TrimEnd('0');
        this.isPercentage = isPercentage;
        if (digits.IsEmpty)
        {
            // Zero keeps the exponent 0 and is not negative, however it was written.
            return;
        }

        var trailingZeros = withoutLeadingZeros.Length - digits.Length;
        exponent = lastDigitExponent + trailingZeros + (isPercentage ? PercentExponent : 0);
        IsNegative = hasMinus;
    }

    public bool IsNegative { get; }

    /// <summary>Whether it has no fraction. A percentage is never taken as whole, since it is not a count.</summary>
    public bool IsWhole => exponent >= 0 && !isPercentage;

    /// <summary>
    /// Reads trimmed text of the form <c>[sign] whole [mark fraction] [E exponent] [%]</c>.
    /// The mark is a point unless <see cref="DecimalMark.Comma"/> is given. The result keeps its digits in the buffer.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, DecimalMark mark, Span<char> buffer, out Numeral numeral)
    {
        numeral = default;
        if (text.IsEmpty || text.Length > buffer.Length)
        {
            return false;
        }

        // The sign, the percent sign and the exponent are cut off in turn, which leaves the mantissa.
        var hasMinus = text[0] is '-' or UnicodeMinus;
        if (hasMinus || text[0] == '+')
        {
            text = text[1..];
        }

        var isPercentage = text.EndsWith('%');
        if (isPercentage)
        {
            text = text[..^1].TrimEnd();
        }

        short writtenExponent = 0;
        var exponentAt = text.IndexOfAny('e', 'E');
        var hasExponent = exponentAt >= 0;
        if (hasExponent)
        {
            if (!TryParseExponent(text[(exponentAt + 1)..], out writtenExponent))
            {
                return false;
            }

            text = text[..exponentAt];
        }

        var markAt = text.IndexOf(mark == DecimalMark.Comma ? ',' : '.');
        var whole = markAt < 0 ? text : text[..markAt];
        var fraction = markAt < 0 ? [] : text[(markAt + 1)..];

        // Nobody groups the digits before an exponent, so 1.000E+03 is not ambiguous.
        var isWholePartValid = Digits.ArePlain(whole) || (!hasExponent && Digits.AreGrouped(whole));
        if (!isWholePartValid || !Digits.ArePlain(fraction))
        {
            return false;
        }

        var digitCount = CopyDigits(text, buffer);
        if (digitCount == 0)
        {
            return false;
        }

        numeral = new Numeral(buffer[..digitCount], writtenExponent - fraction.Length, hasMinus, isPercentage);
        return true;
    }

    /// <summary>Gives the nearest double. It fails if that is infinite, or is zero when the number is not.</summary>
    public bool TryGetDouble(out double value)
    {
        value = 0;
        if (digits.IsEmpty)
        {
            return true;
        }

        // The number is written out as in "7E-3" and parsed, so it is rounded only once.
        // That makes 0.7% the same double as 0.007, which dividing by 100 would not.
        Span<char> scientific = stackalloc char[digits.Length + ExponentRoom];
        digits.CopyTo(scientific);
        scientific[digits.Length] = 'E';
        var exponentAt = digits.Length + 1;
        exponent.TryFormat(scientific[exponentAt..], out var exponentLength, provider: CultureInfo.InvariantCulture);
        var written = scientific[..(exponentAt + exponentLength)];

        var magnitude = double.Parse(written, NumberStyles.AllowExponent, CultureInfo.InvariantCulture);
        value = IsNegative ? -magnitude : magnitude;
        return double.IsFinite(magnitude) && magnitude > 0;
    }

    /// <summary>Gives the exact value, if it is a whole number from zero to <see cref="long.MaxValue"/>.</summary>
    public bool TryGetCount(out long value)
    {
        value = 0;
        if (IsNegative || !IsWhole || digits.Length + exponent > DigitsOfLong)
        {
            return false;
        }

        // Any number of 19 digits fits a ulong, so this cannot overflow.
        ulong count = 0;
        foreach (var digit in digits)
        {
            count = (count * 10) + (ulong)(digit - '0');
        }

        for (var zeros = 0; zeros < exponent; zeros++)
        {
            count *= 10;
        }

        if (count > long.MaxValue)
        {
            return false;
        }

        value = (long)count;
        return true;
    }

    private static bool TryParseExponent(ReadOnlySpan<char> text, out short exponent) =>
        short.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent);

    /// <summary>Copies the digits without their separators, and returns how many there are.</summary>
    private static int CopyDigits(ReadOnlySpan<char> text, Span<char> buffer)
    {
        var count = 0;
        foreach (var character in text)
        {
            if (char.IsAsciiDigit(character))
            {
                buffer[count] = character;
                count++;
            }
        }

        return count;
    }
}
