using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;

namespace ProfileScaler.Instrumentation.Caching;

/// <summary>
/// Keeps bytes by key, in a folder that only its user can open. Any number of threads and processes may use it at
/// once. No trouble with it is an error: an entry that cannot be read is absent, and one that cannot be written is
/// lost.
/// </summary>
/// <remarks>
/// An entry is one file, which is written under another name and then renamed. It starts with a hash of its key and
/// its content, so one that is cut short, changed or misnamed is known.
/// </remarks>
internal sealed partial class CacheFolder
{
    /// <summary>The entries that were used longest ago are deleted to keep within this.</summary>
    public const long UsualLimit = 512L * 1024 * 1024;

    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    private readonly string folder;
    private readonly long limit;
    private readonly Action<string> note;
    private int failedWrites;

    private CacheFolder(string folder, long limit, Action<string> note)
    {
        this.folder = folder;
        this.limit = limit;
        this.note = note;
    }

    /// <summary>Null if the folder cannot be made, or if someone else could put code in it.</summary>
    /// <param name="location">The folder that the user has chosen. The entries lie in one below it.</param>
    /// <param name="note">Told why the cache is not used.</param>
    /// <param name="limit">The most bytes to keep.</param>
    public static CacheFolder? Open(string location, Action<string> note, long limit = UsualLimit)
    {
        var folder = Path.Combine(location, "assemblies");
        try
        {
            CreatePrivately(location);
            CreatePrivately(folder);
            if (IsPrivate(location, folder))
            {
                return new CacheFolder(folder, limit, note);
            }

            note(NotUsed(location, "other users can open or replace it."));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            note(NotUsed(location, failure.Message));
        }

        return null;
    }

    /// <summary>The content of an entry, or null if it is absent or damaged.</summary>
    /// <param name="key">64 hexadecimal digits, in lower case.</param>
    public byte[]? Read(string key)
    {
        try
        {
            // On Windows, the sharing lets another run replace or delete the entry meanwhile.
            using var file = new FileStream(
                PathOf(key),
                FileMode.Open,
                FileAccess.Read,
                FileShare.Read | FileShare.Delete
            );
            if (file.Length < SHA256.HashSizeInBytes || file.Length > limit)
            {
                return null;
            }

            var seal = new byte[SHA256.HashSizeInBytes];
            var content = new byte[file.Length - seal.Length];
            file.ReadExactly(seal);
            file.ReadExactly(content);
            if (!seal.SequenceEqual(Seal(key, content)))
            {
                return null;
            }

            UnlessRefused(() => File.SetLastWriteTimeUtc(file.Name, DateTime.UtcNow));
            return content;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Creates or replaces an entry.</summary>
    public void Write(string key, byte[] content)
    {
        if (content.Length + SHA256.HashSizeInBytes > limit)
        {
            return;
        }

        try
        {
            OutputFile.Write(PathOf(key), file =>
            {
                file.Write(Seal(key, content));
                file.Write(content);
            });
            Trim();
        }
        catch (Exception failure) when (failure is BadInputException or IOException or UnauthorizedAccessException)
        {
            if (Interlocked.Increment(ref failedWrites) == 1)
            {
                note(NotUsed(Path.GetDirectoryName(folder)!, failure.GetBaseException().Message));
            }
        }
    }

    private static string NotUsed(string location, string reason) =>
        $"Instrumented assemblies are not kept for the next run in {location}: {reason} "
        + $"Set {CacheLocation.Variable} to a folder of your own, or to 'off'.";

    private static void CreatePrivately(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(path);
        }
        else
        {
            Directory.CreateDirectory(path, OwnerOnly);
        }
    }

    // On Windows a folder takes the rights of the one above it, and those of the usual place are the user's alone.
    private static bool IsPrivate(string location, string folder)
    {
        if (OperatingSystem.IsWindows())
        {
            return true;
        }

        // A folder that gives rights to its owner alone is either this user's, or cannot be read.
        var rightsOfOthers = File.GetUnixFileMode(folder) & ~(OwnerOnly | UnixFileMode.SetGroup);
        var canBeReplaced = File.GetUnixFileMode(location).HasFlag(UnixFileMode.OtherWrite);
        return rightsOfOthers == UnixFileMode.None && !canBeReplaced;
    }

    private static byte[] Seal(string key, byte[] content)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(key));
        hash.AppendData(content);
        return hash.GetHashAndReset();
    }

    private static void UnlessRefused(Action tidy)
    {
        try
        {
            tidy();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Another run has the file open or has deleted it, or the folder is read-only. The entries are still sound.
        }
    }

    /// <summary>An entry, or the part of one that a killed run has left. No other file is ever deleted.</summary>
    [GeneratedRegex(@"^[0-9a-f]{64}\.entry(\.[0-9a-f]+\.partial)?$")]
    private static partial Regex OwnFileName();

    private string PathOf(string key) => Path.Combine(folder, $"{key}.entry");

    private void Trim()
    {
        var files = new DirectoryInfo(folder).EnumerateFiles().Where(file => OwnFileName().IsMatch(file.Name));
        long bytes = 0;
        foreach (var file in files.Where(file => file.Exists).OrderByDescending(file => file.LastWriteTimeUtc))
        {
            bytes += file.Length;
            if (bytes > limit)
            {
                UnlessRefused(file.Delete);
            }
        }
    }
}
