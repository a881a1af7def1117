using System.Text;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.Graphs;

internal static class DiagramText
{
    /// <summary>One line that both DOT and XML can hold. Half of a surrogate pair becomes the replacement character.</summary>
    public static string Printable(string text) =>
        PlainText
            .Visible(string.Concat(text.EnumerateRunes()))
            .Replace("\n", @"\u000a", StringComparison.Ordinal)
            .Replace("\uFFFE", @"\ufffe", StringComparison.Ordinal)
            .Replace("\uFFFF", @"\uffff", StringComparison.Ordinal);

    /// <summary>Its width in a monospaced font. East Asian scripts and emoji take two columns.</summary>
    public static int Columns(string text) => text.EnumerateRunes().Sum(rune => IsWide(rune) ? 2 : 1);

    private static bool IsWide(Rune rune) => rune.Value is (>= 0x1100 and <= 0x115F) or >= 0x2E80;
}
