namespace ProfileScaler.Input.Files;

/// <summary>Measures compressed data without keeping it, since the size that a file states can be false.</summary>
internal static class Unpacked
{
    private const int BufferBytes = 1 << 16;

    /// <summary>
    /// Whether a decompressing stream yields more than this many bytes. It uses the stream up, reading to its end or
    /// just past the limit.
    /// </summary>
    public static bool IsLargerThan(long bytes, Stream unpacking)
    {
        var buffer = new byte[BufferBytes];
        long total = 0;
        while (total <= bytes)
        {
            var lengthRead = unpacking.Read(buffer);
            if (lengthRead == 0)
            {
                return false;
            }

            total += lengthRead;
        }

        return true;
    }
}
