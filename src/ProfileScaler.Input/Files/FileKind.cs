using System.Text;
using System.Text.RegularExpressions;

namespace ProfileScaler.Input.Files;

/// <summary>Names what a file is, from its first bytes, so that the refusal of a wrong file can say so.</summary>
internal static partial class FileKind
{
    private const int SniffedBytes = 4096;

    /// <summary>Each signature has one character for each byte.</summary>
    private static readonly (string Signature, string Kind)[] BinaryKinds =
    [
        ("\u001F\u008B", "a gzip archive"),
        ("\u00FD7zXZ", "an xz archive"),
        ("(\u00B5/\u00FD", "a Zstandard archive"),
        ("7z\u00BC\u00AF", "a 7-Zip archive"),
        ("PK\u0003\u0004", "a ZIP archive or a workbook"),
        ("%PDF-", "a PDF document"),
        ("\u0089PNG", "a PNG image"),
        ("\u00FF\u00D8\u00FF", "a JPEG image"),
        ("\u007FELF", "a program"),
        ("MZ\u0090\0", "a program or an assembly"),
        ("PAR1\u0015", "a Parquet file"),
        ("SQLite format 3\0", "an SQLite database"),
        ("adcg", "raw gcov data"),
        ("oncg", "raw gcov data"),
    ];

    /// <summary>The kind of a binary file, as in "a gzip archive", or null if it has no known signature.</summary>
    public static string? OfBinary(ReadOnlySpan<byte> bytes)
    {
        var start = Encoding.Latin1.GetString(StartOf(bytes));
        return Array.Find(BinaryKinds, kind => start.StartsWith(kind.Signature, StringComparison.Ordinal)).Kind;
    }

    /// <summary>The kind of UTF-8 text that is in a structured form, as in "a JSON file", or else null.</summary>
    public static string? OfText(ReadOnlySpan<byte> utf8)
    {
        var start = Encoding.UTF8.GetString(StartOf(utf8)).TrimStart();
        if (JsonStart().IsMatch(start))
        {
            return "a JSON file";
        }

        if (start.StartsWith(@"{\rtf", StringComparison.Ordinal))
        {
            return "an RTF document";
        }

        var element = FirstElement().Match(start);
        if (!start.StartsWith('<') || !element.Success)
        {
            return null;
        }

        var root = element.Groups["name"].Value;
        return root.ToLowerInvariant() switch
        {
            "html" or "table" => "an HTML page",
            "report" => "an XML file with the root <report>, as JaCoCo writes",
            _ => $"an XML file with the root <{root}>",
        };
    }

    private static ReadOnlySpan<byte> StartOf(ReadOnlySpan<byte> bytes) =>
        bytes[..Math.Min(bytes.Length, SniffedBytes)];

    [GeneratedRegex("""\A(\{\s*"[^"]*"\s*:|\[\s*[\[{"])""")]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"<(?<name>[A-Za-z][\w:.-]{0,60})[\s>/]")]
    private static partial Regex FirstElement();
}
