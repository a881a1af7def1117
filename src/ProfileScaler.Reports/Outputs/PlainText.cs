using System.Globalization;

namespace ProfileScaler.Reports.Outputs;

/// <summary>Prepares text from the user's files, such as names and source lines, for display.</summary>
internal static class PlainText
{
    private const string Ellipsis = "...";

    /// <summary>
    /// Spells out control and direction characters as <c>\uXXXX</c>, so that no name can restyle or reorder what is
    /// around it. A line feed is kept.
    /// </summary>
    public static string Visible(string text) => string.Concat(text.Select(VisibleCharacter));

    /// <summary>Cuts a text to at most <paramref name="most"/> characters, ending in "..." if it was cut.</summary>
    public static string Shorten(string text, int most)
    {
        if (text.Length <= most)
        {
            return text;
        }

        var kept = most - Ellipsis.Length;
        var wouldSplitSurrogatePair = char.IsLowSurrogate(text[kept]);
        if (wouldSplitSurrogatePair)
        {
            kept--;
        }

        return string.Concat(text.AsSpan(0, kept), Ellipsis);
    }

    private static string VisibleCharacter(char character)
    {
        var isControl = char.IsControl(character) && character != '\n';
        if (isControl || ChangesLayout(character))
        {
            return @"\u" + ((int)character).ToString("x4", CultureInfo.InvariantCulture);
        }

        return character.ToString();
    }

    private static bool ChangesLayout(char character)
    {
        var isDirectionMark = character is '\u061C' or '\u200E' or '\u200F';
        var isLineOrParagraphSeparator = character is '\u2028' or '\u2029';
        var isDirectionEmbeddingOrOverride = character is >= '\u202A' and <= '\u202E';
        var isDirectionIsolate = character is >= '\u2066' and <= '\u2069';
        return isDirectionMark || isLineOrParagraphSeparator || isDirectionEmbeddingOrOverride || isDirectionIsolate;
    }
}
