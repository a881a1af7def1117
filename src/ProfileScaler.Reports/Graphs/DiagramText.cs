using System.Text;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.Graphs;

/// <summary>Cleans and measures the text that goes into a diagram.</summary>
internal static class DiagramText
{
    private const int FirstHangulInitial = 0x1100;
    private const int LastHangulInitial = 0x115F;
    private const int FirstCjkRadical = 0x2E80;

    /// <summary>The text as one line that both DOT and XML can hold.</summary>
    public static string Printable(string text)
    {
        // Reading the text as runes turns half of a surrogate pair into the replacement character.
        var wellFormed = string.Concat(text.EnumerateRunes());
        var oneLine = PlainText.Visible(wellFormed).Replace("\n", @"\u000a", StringComparison.Ordinal);

        // XML forbids these two code points.
        return oneLine
            .Replace("\uFFFE", @"\ufffe", StringComparison.Ordinal)
            .Replace("\uFFFF", @"\uffff", StringComparison.Ordinal);
    }

    /// <summary>The text's width in a monospaced font. East Asian scripts and emoji take two columns.</summary>
    public static int Columns(string text) => text.EnumerateRunes().Sum(rune => IsWide(rune) ? 2 : 1);

    // Some narrow characters come after the CJK radicals too. Taking them as wide only makes a box roomier.
    private static bool IsWide(Rune rune) =>
        rune.Value is (>= FirstHangulInitial and <= LastHangulInitial) or >= FirstCjkRadical;
}
