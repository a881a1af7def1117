using System.Globalization;

namespace ProfileScaler.Reports.Outputs;

internal static class PlainText
{
    /// <summary>Spells out control and direction characters, so that no name can restyle or reorder what is around it.</summary>
    public static string Visible(string text) =>
        string.Concat(
            text.Select(character =>
                (char.IsControl(character) && character != '\n')
                || character
                    is '\u061C'
                        or '\u200E'
                        or '\u200F'
                        or (>= '\u2028' and <= '\u202E')
                        or (>= '\u2066' and <= '\u2069')
                    ? @"\u" + ((int)character).ToString("x4", CultureInfo.InvariantCulture)
                    : character.ToString()
            )
        );

    public static string Shorten(string text, int most) =>
        text.Length <= most
            ? text
            : string.Concat(text.AsSpan(0, char.IsLowSurrogate(text[most - 3]) ? most - 4 : most - 3), "...");
}
