namespace ProfileScaler.Input.Files;

/// <summary>Opens users' files, and turns what can go wrong into a <see cref="BadInputException"/>.</summary>
internal static class InputFile
{
    /// <summary>The largest file that is read into memory whole.</summary>
    public const long LargestBytes = 1024 * Megabyte;

    /// <summary>The largest JSON file, whose parsed form takes several times its size.</summary>
    public const long LargestJsonBytes = 64 * Megabyte;

    private const long Megabyte = 1 << 20;

    /// <summary>Reads a whole file, and refuses one that is larger than the limit.</summary>
    public static byte[] ReadAllBytes(string path, long largestBytes = LargestBytes) => Read(path, stream =>
        {
            if (stream.Length > largestBytes)
            {
                throw TooLarge(path, largestBytes);
            }

            return ReadUpTo(stream, (int)stream.Length);
        });

    /// <summary>Refuses too large a file before a library opens it by itself. The file need not exist.</summary>
    public static void RequireWithinLimit(string path)
    {
        var file = new FileInfo(path);
        if (file.Exists && file.Length > LargestBytes)
        {
            throw TooLarge(path, LargestBytes);
        }
    }

    /// <summary>Reads the first bytes of a file, or all of a file that is shorter than the length.</summary>
    public static byte[] ReadStart(string path, int length) => Read(path, stream => ReadUpTo(stream, length));

    private static BadInputException TooLarge(string path, long largestBytes) =>
        new($"{path} is larger than the limit of {largestBytes / Megabyte} MB. Check that it is the right file.");

    private static byte[] ReadUpTo(Stream stream, int length)
    {
        var bytes = new byte[length];
        var lengthRead = stream.ReadAtLeast(bytes, length, throwOnEndOfStream: false);
        Array.Resize(ref bytes, lengthRead);
        return bytes;
    }

    private static byte[] Read(string path, Func<Stream, byte[]> read)
    {
        if (!File.Exists(path))
        {
            var message = Directory.Exists(path)
                ? $"{path} is a folder. Name a file."
                : $"There is no file {path}. Check the path.";
            throw new BadInputException(message);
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
            if (!stream.CanSeek)
            {
                throw new BadInputException($"{path} is a pipe or a device. Save it to a file first.");
            }

            return read(stream);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"Cannot read {path}: {cause.Message}", cause);
        }
    }
}
