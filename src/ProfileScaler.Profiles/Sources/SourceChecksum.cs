using System.Security.Cryptography;
using System.Text;

namespace ProfileScaler.Profiles.Sources;

/// <summary>Checks that a file is the one that was compiled.</summary>
internal static class SourceChecksum
{
    public static string Format(string algorithm, byte[] hash) => $"{algorithm}:{Convert.ToHexStringLower(hash)}";

    /// <summary>Line endings may differ, since version control changes them and no position depends on them.</summary>
    public static bool Matches(string? checksum, byte[] content)
    {
        if (checksum?.Split(':') is not [var algorithm and ("SHA256" or "SHA1" or "MD5"), _])
        {
            return false;
        }

        bool Is(byte[] bytes) =>
            Format(algorithm, CryptographicOperations.HashData(new HashAlgorithmName(algorithm), bytes)) == checksum;
        if (Is(content))
        {
            return true;
        }

        var unix = Encoding.Latin1.GetString(content).Replace("\r\n", "\n", StringComparison.Ordinal);
        return Is(Encoding.Latin1.GetBytes(unix))
            || Is(Encoding.Latin1.GetBytes(unix.Replace("\n", "\r\n", StringComparison.Ordinal)));
    }
}
