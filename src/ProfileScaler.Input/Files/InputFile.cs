namespace ProfileScaler.Input.Files;

/// <summary>Opens users' files, and turns what can go wrong into a <see cref="BadInputException"/>.</summary>
internal static class InputFile
{
    /// <summary>The largest file that is read into memory whole.</summary>
    public const long LargestBytes = 1L << 30;

    /// <summary>The largest JSON file, whose parsed form takes several times its size.</summary>
    public const long LargestJsonBytes = 64 << 20;

    public static byte[] ReadAllBytes(string path, long largestBytes = LargestBytes) =>
        Read(path, stream =>
            stream.Length <= largestBytes ? ReadUpTo(stream, (int)stream.Length) : throw TooLarge(path, largestBytes)
        );

    /// <summary>For a file that a library opens by itself, and that need not exist.</summary>
    public static void RequireWithinLimit(string path)
    {
        if (new FileInfo(path) is { Exists: true, Length: > LargestBytes })
        {
            throw TooLarge(path, LargestBytes);
        }
    }

    public static byte[] ReadStart(string path, int length) => Read(path, stream => ReadUpTo(stream, length));

    private static BadInputException TooLarge(string path, long largestBytes) =>
        new($"{path} is larger than the limit of {largestBytes >> 20} MB. Check that it is the right file.");

    private static byte[] ReadUpTo(Stream stream, int length)
    {
        var bytes = new byte[length];
        Array.Resize(ref bytes, stream.ReadAtLeast(bytes, length, throwOnEndOfStream: false));
        return bytes;
    }

    private static byte[] Read(string path, Func<Stream, byte[]> read)
    {
        if (!File.Exists(path))
        {
            throw new BadInputException(
                Directory.Exists(path)
                    ? $"{path} is a folder. Name a file."
                    : $"There is no file {path}. Check the path."
            );
        }

        try
        {
            // A running program must be able to replace its counter file while it is being read.
            using var stream = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                bufferSize: 0
            );
            return stream.CanSeek
                ? read(stream)
                : throw new BadInputException($"{path} is a pipe or a device. Save it to a file first.");
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"Cannot read {path}: {cause.Message}", cause);
        }
    }
}
