using System.Security.Cryptography;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.Windows;

namespace ProfileScaler.Profiles.Doubting;

/// <summary>
/// Gives a profile that names no process, such as a table or a suite's, a <see cref="Stretch"/> that is named after the
/// content of its file. A copy, a link, and any merge that holds the file then overlap with it, as recordings do.
/// </summary>
internal static class FileStretch
{
    private const string Prefix = "file:";
    private const int HashBytesInName = 16;

    public static Profile AddIfNone(Profile profile, string path)
    {
        if (!profile.Stretches.IsEmpty)
        {
            return profile;
        }

        var hash = SHA256.HashData(InputFile.ReadAllBytes(path));
        var name = Prefix + Convert.ToHexStringLower(hash, 0, HashBytesInName);
        return profile with { Stretches = [new Stretch(name, From: 0, To: 1)] };
    }

    /// <summary>Whether a stretch stands for a file, and not for a part of a process's life.</summary>
    public static bool IsOne(Stretch stretch) => stretch.Process.StartsWith(Prefix, StringComparison.Ordinal);
}
