namespace ProfileScaler.Input.Numbers;

/// <summary>Recognises the digits of a whole number, written plainly or in groups.</summary>
internal static class Digits
{
    private const int GroupWidth = 3;
    private const int IndianGroupWidth = 2;

    /// <summary>Comma, point, four kinds of space, two kinds of apostrophe, and underscore.</summary>
    private const string GroupSeparators = ",. \u00A0\u202F\u2009'\u2019_";

    /// <summary>Whether the text has nothing but the digits 0 to 9. That is true of empty text.</summary>
    public static bool ArePlain(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9');

    /// <summary>
    /// Whether the text is grouped in thousands, as in 1,234,567, or as India groups it, as in 12,34,567.
    /// The same separator must be used throughout.
    /// </summary>
    public static bool AreGrouped(ReadOnlySpan<char> text)
    {
        // Nobody starts a grouped number with a zero, so the comma in 0,250 can only be a decimal mark.
        var firstGroupWidth = text.IndexOfAnyExceptInRange('0', '9');
        if (firstGroupWidth < 1 || firstGroupWidth > GroupWidth || text[0] == '0')
        {
            return false;
        }

        var separator = text[firstGroupWidth];
        if (!GroupSeparators.Contains(separator))
        {
            return false;
        }

        var rest = text[(firstGroupWidth + 1)..];
        var isIndian = firstGroupWidth <= IndianGroupWidth && rest.IndexOf(separator) == IndianGroupWidth;
        var middleWidth = isIndian ? IndianGroupWidth : GroupWidth;
        while (rest.Length > GroupWidth && rest[middleWidth] == separator && ArePlain(rest[..middleWidth]))
        {
            rest = rest[(middleWidth + 1)..];
        }

        // The last group has three digits in both styles.
        return rest.Length == GroupWidth && ArePlain(rest);
    }
}
