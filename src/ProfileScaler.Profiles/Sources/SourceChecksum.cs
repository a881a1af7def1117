using System.Security.Cryptography;
using System.Text;

namespace ProfileScaler.Profiles.Sources;

/// <summary>Checks that a file is the one that was compiled.</summary>
internal static class SourceChecksum
{
    /// <summary>Writes a checksum as maps store it, such as <c>SHA256:hex</c>.</summary>
    public static string Format(string algorithm, byte[] hash) => $"{algorithm}:{Convert.ToHexStringLower(hash)}";

    /// <summary>
    /// Whether the content has the checksum. Line endings may differ, since version control changes them and no
    /// position depends on them.
    /// </summary>
    public static bool Matches(string? checksum, byte[] content)
    {
        var algorithm = KnownAlgorithmOf(checksum);
        if (algorithm is null)
        {
            return false;
        }

        if (Compute(algorithm, content) == checksum)
        {
            return true;
        }

        // Latin-1 maps each byte to one character and back, so nothing but the line endings is changed.
        var unixText = Encoding.Latin1.GetString(content).Replace("\r\n", "\n", StringComparison.Ordinal);
        if (Compute(algorithm, Encoding.Latin1.GetBytes(unixText)) == checksum)
        {
            return true;
        }

        var windowsText = unixText.Replace("\n", "\r\n", StringComparison.Ordinal);
        return Compute(algorithm, Encoding.Latin1.GetBytes(windowsText)) == checksum;
    }

    private static string? KnownAlgorithmOf(string? checksum)
    {
        if (checksum?.Split(':') is not [var algorithm, _])
        {
            return null;
        }

        return algorithm is "SHA256" or "SHA1" or "MD5" ? algorithm : null;
    }

    private static string Compute(string algorithm, byte[] content)
    {
        var hash = CryptographicOperations.HashData(new HashAlgorithmName(algorithm), content);
        return Format(algorithm, hash);
    }
}
