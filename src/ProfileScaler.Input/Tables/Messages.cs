using System.Globalization;

namespace ProfileScaler.Input.Tables;

/// <summary>The pieces that every message about a table is made of.</summary>
internal static class Messages
{
    private const int LongestQuote = 60;

    /// <summary>A message that starts with the file and line that it is about.</summary>
    public static string At(string path, int line, string cause) => $"{path}, line {line}: {cause}";

    public static BadInputException Error(string path, int line, string cause) => new(At(path, line, cause));

    /// <summary>A user's text in single quotes, cut short if it is long, and kept on one line.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var shown = text.Length > LongestQuote ? $"{text[..LongestQuote]}..." : text.ToString();
        var oneLine = string.Concat(shown.Select(character => char.IsControl(character) ? ' ' : character));
        return $"'{oneLine}'";
    }

    /// <summary>A number with commas between its thousands, whatever the culture.</summary>
    public static string Grouped(int number) => number.ToString("N0", CultureInfo.InvariantCulture);
}
