namespace ProfileScaler.Input.Numbers;

/// <summary>Reads numbers as people type them on a command line.</summary>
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
        var mark = MarkShownBy(trimmed);
        return !(IsAmbiguous(trimmed) && trimmed.Contains(','))
            && Numeral.TryParse(trimmed, mark, stackalloc char[Numeral.MaxLength], out var numeral)
            && numeral.TryGetDouble(out value);
    }

    /// <summary>
    /// Reads a whole number from zero to <see cref="long.MaxValue"/> exactly, such as 1e6, 1_000_000 or 1,000,000.
    /// Refuses both 1,000 and 1.000, which may each be one or a thousand.
    /// </summary>
    public static bool TryParseCountOption(string text, out long value)
    {
        value = 0;
        var trimmed = text.AsSpan().Trim();
        return !IsAmbiguous(trimmed)
            && Numeral.TryParse(trimmed, MarkShownBy(trimmed), stackalloc char[Numeral.MaxLength], out var numeral)
            && numeral.TryGetCount(out value);
    }

    /// <summary>The only mark under which the text is a number; Detect if it is one under both or neither.</summary>
    internal static DecimalMark MarkShownBy(ReadOnlySpan<char> text) =>
        (IsNumber(text, DecimalMark.Point), IsNumber(text, DecimalMark.Comma)) switch
        {
            (true, false) => DecimalMark.Point,
            (false, true) => DecimalMark.Comma,
            _ => DecimalMark.Detect,
        };

    internal static bool IsAmbiguous(ReadOnlySpan<char> text) =>
        text.ContainsAny('.', ',') && IsNumber(text, DecimalMark.Comma) && IsNumber(text, DecimalMark.Point);

    internal static bool IsNumber(ReadOnlySpan<char> text, DecimalMark mark) =>
        Numeral.TryParse(text, mark, stackalloc char[Math.Min(text.Length, Numeral.MaxLength)], out _);
}
