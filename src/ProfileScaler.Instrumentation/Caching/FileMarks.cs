using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using ProfileScaler.Input.Files;

namespace ProfileScaler.Instrumentation.Caching;

/// <summary>
/// Gives a file a mark that changes whenever its content does. One object serves one run, in which it reads each
/// version of a file once. Several threads may use it at once.
/// </summary>
internal sealed class FileMarks
{
    private const string Absent = "absent";

    private static readonly string? Frameworks = FolderOfFrameworks();

    private readonly ConcurrentDictionary<(string Path, long Length, DateTime Written), string> hashes = [];

    /// <param name="path">A file, which need not exist, or null for none.</param>
    public string Of(string? path)
    {
        var file = path is null ? null : new FileInfo(path);
        if (file is not { Exists: true })
        {
            return Absent;
        }

        // The installed frameworks are large, and each version has a folder of its own, which is not changed.
        if (Frameworks is not null && file.FullName.StartsWith(Frameworks, StringComparison.Ordinal))
        {
            return $"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}";
        }

        return hashes.GetOrAdd((file.FullName, file.Length, file.LastWriteTimeUtc), _ => Hash(file));
    }

    // An installed runtime lies at shared/FRAMEWORK/VERSION.
    private static string? FolderOfFrameworks()
    {
        var shared = new DirectoryInfo(RuntimeEnvironment.GetRuntimeDirectory()).Parent?.Parent;
        return shared?.Name == "shared" ? shared.FullName + Path.DirectorySeparatorChar : null;
    }

    // A file that cannot be read gets a mark that is never given again, so no result that rests on it is used.
    private static string Hash(FileInfo file) => TryHash(file) ?? Guid.NewGuid().ToString();

    private static string? TryHash(FileInfo file)
    {
        try
        {
            using var content = file.OpenRead();
            return content.Length > InputFile.LargestBytes ? null : Convert.ToHexString(SHA256.HashData(content));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            return null;
        }
    }
}
