using System.Text;

namespace ProfileScaler.Profiles.Sources;

/// <summary>A source file that is known to be the one compiled.</summary>
internal sealed record SourceFile(string Path, string Text)
{
    private static readonly UTF8Encoding StrictUtf8 = new(
        encoderShouldEmitUTF8Identifier: false,
        throwOnInvalidBytes: true
    );

    public bool IsCSharp => Path.EndsWith(".cs", StringComparison.OrdinalIgnoreCase);

    /// <summary>The text, split wherever the compiler starts a new line.</summary>
    public string[] Lines =>
        field ??= Text.Split(["\r\n", "\n", "\r", "\u0085", "\u2028", "\u2029"], StringSplitOptions.None);

    /// <summary>Decodes as the compiler does: by the byte-order mark, else as UTF-8, else as a single-byte code page.</summary>
    public static SourceFile Decode(string path, byte[] content)
    {
        try
        {
            using var reader = new StreamReader(new MemoryStream(content), StrictUtf8);
            return new SourceFile(path, reader.ReadToEnd());
        }
        catch (DecoderFallbackException)
        {
            return new SourceFile(path, CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(content));
        }
    }
}
