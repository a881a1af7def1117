using System.Buffers;
using System.Text;
using System.Text.Unicode;
using ProfileScaler.Input.Files;

namespace ProfileScaler.Input.Tables;

/// <summary>Brings text in any of the usual encodings to UTF-8, and refuses what is not text.</summary>
internal static class TextEncoding
{
    /// <summary>Ctrl-Z, which some old programs write at the end of a text file.</summary>
    private const byte DosEndOfFile = 0x1A;
    public const int Windows1252CodePage = 1252;
    private const int ByteValues = 256;

    /// <summary>How much of a file with no byte-order mark is looked at to tell whether it is UTF-16.</summary>
    private const int SampleBytes = 4096;

    /// <summary>The sample is UTF-16 if it has more than one telltale zero for this many bytes.</summary>
    private const int BytesPerTelltaleZero = 16;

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

    // These are known by their byte-order mark. UTF-32 comes first, because its little-endian mark starts with that
    // of UTF-16.
    private static readonly Encoding[] MarkedEncodings =
    [
        new UTF32Encoding(bigEndian: false, byteOrderMark: true, throwOnInvalidCharacters: true),
        new UTF32Encoding(bigEndian: true, byteOrderMark: true, throwOnInvalidCharacters: true),
        new UTF8Encoding(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true),
        Utf16LittleEndian,
        Utf16BigEndian,
    ];

    /// <summary>The control characters that are not white space. Text has none of them.</summary>
    private static readonly SearchValues<byte> BinaryBytes = SearchValues.Create([
        .. Enumerable.Range(0, ' ').Where(code => !char.IsWhiteSpace((char)code)).Select(code => (byte)code),
    ]);

    /// <summary>The file's text in UTF-8, without a byte-order mark. The path is for messages.</summary>
    /// <exception cref="BadInputException">The bytes are not text, or do not fit their encoding.</exception>
    public static ArraySegment<byte> ToUtf8(string path, ArraySegment<byte> bytes, List<string> warnings)
    {
        RequireNoOtherKind(path, bytes);
        var converted = ConvertFromAnyEncoding(path, bytes, warnings);
        var length = converted.AsSpan().TrimEnd(DosEndOfFile).Length;
        var text = converted[..length];
        RequireNoBinaryBytes(path, text);
        return text;
    }

    /// <summary>Whether it is an accent that is stored after its letter, as macOS often stores it.</summary>
    public static bool IsLooseAccent(char character) => character is >= '\u0300' and <= '\u036F';

    private static void RequireNoOtherKind(string path, ReadOnlySpan<byte> bytes)
    {
        // Some signatures are plain letters, with which a text could start too.
        var kind = FileKind.OfBinary(bytes);
        if (kind is not null && (bytes.ContainsAny(BinaryBytes) || bytes.StartsWith("%PDF-"u8)))
        {
            throw new BadInputException($"{path} is {kind}, and not text. Check the path, or unpack or convert it.");
        }

        // In UTF-32, three of the four bytes of a digit or a separator are zero.
        var isLittleEndianUtf32 = bytes is [not 0, 0, 0, 0, not 0, 0, 0, 0, ..];
        var isBigEndianUtf32 = bytes is [0, 0, 0, not 0, 0, 0, 0, not 0, ..];
        if (isLittleEndianUtf32 || isBigEndianUtf32)
        {
            throw NotText(path, "it may be UTF-32 with no byte-order mark");
        }
    }

    private static ArraySegment<byte> ConvertFromAnyEncoding(
        string path,
        ArraySegment<byte> bytes,
        List<string> warnings
    )
    {
        var marked = Array.Find(MarkedEncodings, encoding => bytes.AsSpan().StartsWith(encoding.Preamble));
        if (marked is not null)
        {
            var afterMark = bytes[marked.Preamble.Length..];
            return ConvertFrom(marked, path, afterMark);
        }

        var utf16 = UnmarkedUtf16(bytes);
        if (utf16 is not null)
        {
            return ConvertFrom(utf16, path, bytes);
        }

        if (Utf8.IsValid(bytes))
        {
            return bytes;
        }

        warnings.Add(
            $"{path} has bytes that are not UTF-8, which were read as Windows-1252. "
                + "If names look wrong, save it as UTF-8."
        );
        return RepairAsWindows1252(bytes);
    }

    private static byte[] ConvertFrom(Encoding source, string path, ArraySegment<byte> bytes)
    {
        try
        {
            return Encoding.Convert(source, Encoding.UTF8, bytes.Array!, bytes.Offset, bytes.Count);
        }
        catch (DecoderFallbackException error)
        {
            throw NotText(path, $"some bytes do not fit its encoding, {source.WebName.ToUpperInvariant()}", error);
        }
    }

    private static void RequireNoBinaryBytes(string path, ReadOnlySpan<byte> text)
    {
        var position = text.IndexOfAny(BinaryBytes);
        if (position >= 0)
        {
            var line = text[..position].Count((byte)'\n') + 1;
            throw NotText(path, $"line {line} has the control character U+{text[position]:X4}");
        }
    }

    /// <summary>
    /// Reads each byte that is not valid UTF-8 as Windows-1252. What is valid is kept, so that one line added in
    /// another editor does not garble every other name.
    /// </summary>
    private static ArraySegment<byte> RepairAsWindows1252(ReadOnlySpan<byte> bytes)
    {
        var windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(Windows1252CodePage)!;
        var utf8OfByte = new byte[ByteValues][];
        for (var code = 0; code < ByteValues; code++)
        {
            utf8OfByte[code] = Encoding.Convert(windows1252, Encoding.UTF8, [(byte)code]);
        }

        using var repaired = new MemoryStream(bytes.Length);
        while (!bytes.IsEmpty)
        {
            var first = bytes[0];
            var status = Rune.DecodeFromUtf8(bytes, out _, out var length);
            if (status == OperationStatus.Done)
            {
                repaired.Write(bytes[..length]);
                bytes = bytes[length..];
            }
            else
            {
                repaired.Write(utf8OfByte[first]);
                bytes = bytes[1..];
            }

            // A binary file is refused for its first control character, so the rest need not be converted.
            if (BinaryBytes.Contains(first) && first != DosEndOfFile)
            {
                break;
            }
        }

        return new ArraySegment<byte>(repaired.GetBuffer(), 0, (int)repaired.Length);
    }

    /// <summary>
    /// Recognises UTF-16 that has no byte-order mark, or gives null. Digits and separators have a zero high byte in
    /// UTF-16, so zeros gather at the even offsets of big-endian text and at the odd offsets of little-endian text.
    /// The telltale zeros are those by which one side outnumbers the other.
    /// </summary>
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        var sample = bytes[..Math.Min(bytes.Length, SampleBytes)];
        var evenZeros = 0;
        var oddZeros = 0;
        for (var offset = 0; offset < sample.Length; offset++)
        {
            if (sample[offset] != 0)
            {
                continue;
            }

            if (int.IsEvenInteger(offset))
            {
                evenZeros++;
            }
            else
            {
                oddZeros++;
            }
        }

        var telltaleZeros = Math.Abs(evenZeros - oddZeros);
        if (telltaleZeros <= sample.Length / BytesPerTelltaleZero)
        {
            return null;
        }

        return evenZeros > oddZeros ? Utf16BigEndian : Utf16LittleEndian;
    }

    private static BadInputException NotText(string path, string sign, Exception? cause = null) =>
        new($"{path} is a binary file or damaged text: {sign}. Save it as text in UTF-8.", cause);
}
