using System.Text;

namespace ProfileScaler.Profiles.Sources;

/// <summary>A source file that is known to be the one compiled.</summary>
internal sealed record SourceFile(string Path, string Text)
{
    private const int WesternCodePage = 1252;

    private static readonly string[] LineBreaks = ["\r\n", "\n", "\r", "\u0085", "\u2028", "\u2029"];

    private static readonly UTF8Encoding StrictUtf8 = new(
        encoderShouldEmitUTF8Identifier: false,
        throwOnInvalidBytes: true
    );

    public bool IsCSharp => Path.EndsWith(".cs", StringComparison.OrdinalIgnoreCase);

    /// <summary>The text, split wherever the compiler starts a new line.</summary>
    public string[] Lines
    {
        get
        {
            field ??= Text.Split(LineBreaks, StringSplitOptions.None);
            return field;
        }
    }

    /// <summary>
    /// Decodes as the compiler does: by the byte-order mark, else as UTF-8, else as a single-byte code page.
    /// </summary>
    public static SourceFile Decode(string path, byte[] content)
    {
        try
        {
            using var reader = new StreamReader(new MemoryStream(content), StrictUtf8);
            return new SourceFile(path, reader.ReadToEnd());
        }
        catch (DecoderFallbackException)
        {
            var singleByte = CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!;
            return new SourceFile(path, singleByte.GetString(content));
        }
    }
}
