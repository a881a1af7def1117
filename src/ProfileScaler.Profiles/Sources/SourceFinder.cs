using System.Text.RegularExpressions;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Sources;

/// <summary>
/// Finds source files where the PDB says, or by name under given folders, and trusts only a matching checksum.
/// </summary>
internal sealed partial class SourceFinder
{
    public const long LargestBytes = 64 * 1024 * 1024;

    // The folders are searched only once a file is not where the PDB says.
    private readonly Lazy<ILookup<string, string>> pathsByFileName;

    /// <summary>The folders of which one may be the root of the repository, nearest first.</summary>
    private readonly List<string> possibleRoots;

    private readonly Action<SourceDocument, SourceFile?>? observer;

    /// <param name="folders">Folders to search, with all that is below them.</param>
    /// <param name="insideRepository">Other folders that may lie in the repository, such as a build's output.</param>
    public SourceFinder(IReadOnlyList<string> folders, IReadOnlyList<string>? insideRepository = null)
    {
        var missing = folders.FirstOrDefault(folder => !Directory.Exists(folder));
        if (missing is not null)
        {
            throw new BadInputException($"There is no source folder {missing}. Check --source.");
        }

        var starts = folders.Concat(insideRepository ?? []).Select(folder => Path.GetFullPath(folder));
        possibleRoots = [.. starts.SelectMany(start => Paths.FoldersAbove(start).Prepend(start)).Distinct()];
        pathsByFileName = new(() => IndexByFileName(folders));
    }

    /// <summary>A finder that looks where another does, and tells an observer of each answer, on any thread.</summary>
    public SourceFinder(SourceFinder other, Action<SourceDocument, SourceFile?> observer)
    {
        possibleRoots = other.possibleRoots;
        pathsByFileName = other.pathsByFileName;
        this.observer = observer;
    }

    /// <summary>The first file that has the document's checksum, or null if there is none.</summary>
    public SourceFile? Find(SourceDocument document)
    {
        var files = Candidates(document.Path).Select(path => ReadIfMatching(path, document));
        var found = files.FirstOrDefault(file => file is not null);
        observer?.Invoke(document, found);
        return found;
    }

    // A deterministic build writes /_/ for the root of the repository, and /_1/, /_2/ and so on for other roots.
    [GeneratedRegex(@"^/_\d*/")]
    private static partial Regex DeterministicRoot();

    /// <summary>The places where a file may be, with the likeliest first.</summary>
    private IEnumerable<string> Candidates(string recordedPath)
    {
        yield return recordedPath;

        var root = DeterministicRoot().Match(recordedPath);
        if (root.Success)
        {
            foreach (var folder in possibleRoots)
            {
                yield return Path.Join(folder, recordedPath[root.Length..].Replace('/', Path.DirectorySeparatorChar));
            }
        }

        foreach (var path in pathsByFileName.Value[Paths.FileName(recordedPath)])
        {
            yield return path;
        }
    }

    private static ILookup<string, string> IndexByFileName(IReadOnlyList<string> folders)
    {
        var everywhere = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint,
        };
        var paths = folders.SelectMany(folder => Directory.EnumerateFiles(Path.GetFullPath(folder), "*", everywhere));
        return paths.Order(StringComparer.Ordinal).ToLookup(Paths.FileName, StringComparer.OrdinalIgnoreCase);
    }

    private static SourceFile? ReadIfMatching(string path, SourceDocument document)
    {
        try
        {
            if (!IsSafeToRead(path))
            {
                return null;
            }

            var content = File.ReadAllBytes(path);
            return SourceChecksum.Matches(document.Checksum, content) ? SourceFile.Decode(path, content) : null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    // The path may come from someone else's profile or PDB, so it is never followed to a network share.
    private static bool IsSafeToRead(string path)
    {
        var isNetworkShare = path.StartsWith(@"\\", StringComparison.Ordinal);
        if (isNetworkShare || !File.Exists(path))
        {
            return false;
        }

        // A device, which could be read for ever, has a length of 0.
        var length = new FileInfo(path).Length;
        return length > 0 && length <= LargestBytes;
    }
}
