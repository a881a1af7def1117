using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace ProfileScaler.Input.Tables;

/// <summary>Brings text in any of the usual encodings to UTF-8, and refuses what is not text.</summary>
internal static class TextEncoding
{
    private const byte DosEndOfFile = 0x1A;

    private static readonly Encoding Utf16LittleEndian = new UnicodeEncoding(
        bigEndian: false,
        byteOrderMark: true,
        throwOnInvalidBytes: true
    );
    private static readonly Encoding Utf16BigEndian = new UnicodeEncoding(
        bigEndian: true,
        byteOrderMark: true,
        throwOnInvalidBytes: true
    );

    // UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
    private static readonly Encoding[] MarkedEncodings =
    [
        new UTF32Encoding(bigEndian: false, byteOrderMark: true, throwOnInvalidCharacters: true),
        new UTF32Encoding(bigEndian: true, byteOrderMark: true, throwOnInvalidCharacters: true),
        new UTF8Encoding(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true),
        Utf16LittleEndian,
        Utf16BigEndian,
    ];

    private static readonly SearchValues<byte> BinaryBytes = SearchValues.Create([
        .. Enumerable.Range(0, ' ').Where(code => !char.IsWhiteSpace((char)code)).Select(code => (byte)code),
    ]);

    public static ArraySegment<byte> ToUtf8(string path, ArraySegment<byte> bytes, List<string> warnings)
    {
        var marked = Array.Find(MarkedEncodings, encoding => bytes.AsSpan().StartsWith(encoding.Preamble));
        var text = bytes[(marked?.Preamble.Length ?? 0)..];
        var source = marked ?? UnmarkedUtf16(text);
        if (source is null && !Utf8.IsValid(text))
        {
            text = RepairAsWindows1252(text);
            warnings.Add(
                $"{path} has bytes that are not UTF-8, which were read as Windows-1252. If names look wrong, save it as UTF-8."
            );
        }

        try
        {
            text = source is null
                ? text
                : Encoding.Convert(source, Encoding.UTF8, text.Array!, text.Offset, text.Count);
        }
        catch (DecoderFallbackException error)
        {
            throw NotText(path, "some bytes do not fit its encoding", error);
        }

        text = text[..text.AsSpan().TrimEnd(DosEndOfFile).Length];
        var control = text.AsSpan().IndexOfAny(BinaryBytes);
        return control < 0
            ? text
            : throw NotText(
                path,
                $"line {text.AsSpan(0, control).Count((byte)'\n') + 1} has the control character U+{text[control]:X4}"
            );
    }

    /// <summary>Keeps what is valid UTF-8, so that one line added in another editor does not garble every other name.</summary>
    private static ArraySegment<byte> RepairAsWindows1252(ReadOnlySpan<byte> bytes)
    {
        var legacy = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        var replacements = Enumerable
            .Range(0, 256)
            .Select(code => Encoding.Convert(legacy, Encoding.UTF8, [(byte)code]))
            .ToArray();
        using var repaired = new MemoryStream(bytes.Length);
        while (!bytes.IsEmpty)
        {
            var isValid = Rune.DecodeFromUtf8(bytes, out _, out var length) == OperationStatus.Done;
            repaired.Write(isValid ? bytes[..length] : replacements[bytes[0]]);

            // A binary file is refused for its first control character, so the rest need not be converted.
            bytes = BinaryBytes.Contains(bytes[0]) && bytes[0] != DosEndOfFile ? [] : bytes[(isValid ? length : 1)..];
        }

        return new ArraySegment<byte>(repaired.GetBuffer(), 0, (int)repaired.Length);
    }

    /// <summary>Digits and separators have a zero high byte in UTF-16, and its side gives the byte order.</summary>
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        var sample = bytes[..Math.Min(bytes.Length, 4096)];
        Span<int> zeros = [0, 0];
        for (var index = 0; index < sample.Length; index++)
        {
            zeros[index % 2] += sample[index] == 0 ? 1 : 0;
        }

        if (Math.Abs(zeros[0] - zeros[1]) <= sample.Length / 16)
        {
            return null;
        }

        return zeros[0] > zeros[1] ? Utf16BigEndian : Utf16LittleEndian;
    }

    private static BadInputException NotText(string path, string sign, Exception? cause = null) =>
        new($"{path} is a binary file or damaged text: {sign}. Save the table as CSV in UTF-8, or as .xlsx.", cause);
}
