using System.Text;

namespace ProfileScaler.Input.Tables;

/// <summary>Guesses what a text would say if its file, which is not UTF-8, is not in Windows-1252 either.</summary>
internal static class OtherCodePages
{
    /// <summary>Central European, Cyrillic, Greek, Turkish, Japanese, two of Chinese, and Korean.</summary>
    private static readonly int[] Common = [1250, 1251, 1253, 1254, 932, 936, 950, 949];

    /// <summary>The text in each of the common code pages that its bytes fit.</summary>
    public static IEnumerable<string> Readings(string text)
    {
        byte[] bytes = [.. text.EnumerateRunes().SelectMany(BytesInFile)];
        var readings = Common.Select(codePage => EncodingOf(codePage).GetString(bytes));

        // A question mark, or in Japanese a middle dot, stands for bytes that do not fit the code page.
        return readings.Where(reading => !reading.AsSpan().ContainsAny('?', '\u30FB'));
    }

    /// <summary>Undoes <see cref="TextEncoding"/>, which keeps any bytes that happen to be valid UTF-8.</summary>
    private static byte[] BytesInFile(Rune rune)
    {
        var character = rune.ToString();
        var windows1252 = EncodingOf(TextEncoding.Windows1252CodePage);
        var bytes = windows1252.GetBytes(character);
        return windows1252.GetString(bytes) == character ? bytes : Encoding.UTF8.GetBytes(character);
    }

    private static Encoding EncodingOf(int codePage) => CodePagesEncodingProvider.Instance.GetEncoding(codePage)!;
}
