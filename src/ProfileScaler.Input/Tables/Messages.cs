using System.Globalization;

namespace ProfileScaler.Input.Tables;

/// <summary>The pieces that every message about a table is made of.</summary>
internal static class Messages
{
    private const int LongestQuote = 60;

    public static string At(string path, int line, string cause) => $"{path}, line {line}: {cause}";

    public static BadInputException Error(string path, int line, string cause) => new(At(path, line, cause));

    /// <summary>A user's text, short and on one line.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var shown = text.Length > LongestQuote ? $"{text[..LongestQuote]}..." : text.ToString();
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? ' ' : c))}'";
    }

    public static string Grouped(int number) => number.ToString("N0", CultureInfo.InvariantCulture);
}
