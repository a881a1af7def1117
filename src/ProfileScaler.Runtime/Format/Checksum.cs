namespace ProfileScaler.Runtime.Format;

/// <summary>
/// 64-bit FNV-1a, which any change to a single byte alters. The framework's hashes would load a native
/// cryptography library into the host.
/// </summary>
internal static class Checksum
{
    public const ulong Empty = 14695981039346656037;
    private const ulong Prime = 1099511628211;

    public static ulong Append(ulong checksum, byte[] bytes, int count)
    {
        for (var i = 0; i < count; i++)
        {
            checksum = unchecked((checksum ^ bytes[i]) * Prime);
        }

        return checksum;
    }
}
