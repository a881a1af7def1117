namespace ProfileScaler.Input.Numbers;

/// <summary>Reads numbers as people type them on a command line, and tells which decimal mark a text uses.</summary>
internal static class NumberText
{
    /// <summary>
    /// Reads a finite number of either sign, such as 0.95, 0,95, 95%, 1e6, 1_000_000 or 1,000,000.
    /// Refuses the ambiguous 1,000; in 1.250 the point is the decimal mark.
    /// </summary>
    public static bool TryParseOption(string text, out double value)
    {
        value = 0;
        var trimmed = text.AsSpan().Trim();
        if (IsAmbiguous(trimmed) && trimmed.Contains(','))
        {
            return false;
        }

        Span<char> buffer = stackalloc char[Numeral.MaxLength];
        if (!Numeral.TryParse(trimmed, MarkShownBy(trimmed), buffer, out var numeral))
        {
            return false;
        }

        return numeral.TryGetDouble(out value);
    }

    /// <summary>
    /// Reads a whole number from zero to <see cref="long.MaxValue"/> exactly, such as 1e6, 1_000_000 or 1,000,000.
    /// Refuses both 1,000 and 1.000, which may each be one or a thousand.
    /// </summary>
    public static bool TryParseCountOption(string text, out long value)
    {
        value = 0;
        var trimmed = text.AsSpan().Trim();
        if (IsAmbiguous(trimmed))
        {
            return false;
        }

        Span<char> buffer = stackalloc char[Numeral.MaxLength];
        if (!Numeral.TryParse(trimmed, MarkShownBy(trimmed), buffer, out var numeral))
        {
            return false;
        }

        return numeral.TryGetCount(out value);
    }

    /// <summary>The only mark under which the text is a number; Detect if it is one under both or neither.</summary>
    internal static DecimalMark MarkShownBy(ReadOnlySpan<char> text)
    {
        var fitsPoint = IsNumber(text, DecimalMark.Point);
        var fitsComma = IsNumber(text, DecimalMark.Comma);
        if (fitsPoint == fitsComma)
        {
            return DecimalMark.Detect;
        }

        return fitsPoint ? DecimalMark.Point : DecimalMark.Comma;
    }

    /// <summary>Whether the text's point or comma may mark either thousands or decimals, as in 1,000.</summary>
    internal static bool IsAmbiguous(ReadOnlySpan<char> text) =>
        text.ContainsAny('.', ',') && IsNumber(text, DecimalMark.Comma) && IsNumber(text, DecimalMark.Point);

    internal static bool IsNumber(ReadOnlySpan<char> text, DecimalMark mark)
    {
        Span<char> buffer = stackalloc char[Math.Min(text.Length, Numeral.MaxLength)];
        return Numeral.TryParse(text, mark, buffer, out _);
    }
}
