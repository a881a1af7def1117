using System.Security.Cryptography;

namespace ProfileScaler.Tests.Instrumentation;

internal static class FolderContent
{
    /// <summary>Every path under a folder, with the hash of each file.</summary>
    public static string[] Of(string folder) =>
        [
            .. Directory
                .GetFileSystemEntries(folder, "*", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal)
                .Select(path =>
                    File.Exists(path) ? $"{path} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))}" : path
                ),
        ];
}
