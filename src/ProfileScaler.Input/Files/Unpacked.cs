namespace ProfileScaler.Input.Files;

/// <summary>Measures compressed data without keeping it, since the size that a file states can be false.</summary>
internal static class Unpacked
{
    public static bool IsLargerThan(long bytes, Stream unpacking)
    {
        var buffer = new byte[1 << 16];
        for (int read; bytes >= 0 && (read = unpacking.Read(buffer)) > 0; )
        {
            bytes -= read;
        }

        return bytes < 0;
    }
}
