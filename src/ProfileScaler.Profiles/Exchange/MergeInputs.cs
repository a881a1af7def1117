using ProfileScaler.Input;
using ProfileScaler.Profiles.Formats;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>A profile that is to be merged, with the path of the file or folder that it came from.</summary>
/// <param name="Path">The file or folder.</param>
/// <param name="Profile">Its counts.</param>
/// <param name="OwnDemands">The number of demands that it records, or 0 if it records none.</param>
internal readonly record struct MergeInput(string Path, Profile Profile, long OwnDemands);

/// <summary>
/// Reads the files and folders that a merge was given, one profile at a time, and warns of counts that may be added
/// twice.
/// </summary>
/// <param name="options">How to read tables, and where to send warnings.</param>
/// <param name="destination">The path to which the total will be written, if any.</param>
internal sealed class MergeInputs(ReadOptions options, string? destination)
{
    private static readonly StringComparer SamePath = OperatingSystem.IsLinux()
        ? StringComparer.Ordinal
        : StringComparer.OrdinalIgnoreCase;

    private readonly MapCache maps = new();
    private readonly HashSet<string> fullPathsRead = new(SamePath);

    public IEnumerable<MergeInput> Read(IEnumerable<string> paths) => paths.SelectMany(ReadFileOrFolder);

    private static List<string> FindFiles(string folder, string extension)
    {
        var paths = Directory.EnumerateFiles(folder, "*" + extension, SearchOption.AllDirectories);
        return [.. paths.Order(StringComparer.Ordinal)];
    }

    private IEnumerable<MergeInput> ReadFileOrFolder(string path)
    {
        if (Directory.Exists(path))
        {
            return ReadFolder(path);
        }

        return [ReadFile(path)];
    }

    private MergeInput ReadFile(string path)
    {
        var input = ProfileReader.ReadCounts(path, options, maps);
        WarnOfRepeats([path]);
        return input;
    }

    /// <summary>Gives each profile in the folder, and then all its counter files as one profile.</summary>
    private IEnumerable<MergeInput> ReadFolder(string folder)
    {
        var profileFiles = FindFiles(folder, ProfileFile.Extension);
        var counterFiles = FindFiles(folder, Recording.CounterFileExtension);
        if (profileFiles.Exists(IsDestination))
        {
            profileFiles.RemoveAll(IsDestination);
            options.Warn?.Invoke($"{destination} is the output, so it is not read as part of {folder}.");
        }

        if (profileFiles.Count == 0 && counterFiles.Count == 0)
        {
            throw new BadInputException(
                $"The folder {folder} has no profiles or counter files. Name other kinds of file one by one."
            );
        }

        if (profileFiles.Count > 0 && counterFiles.Count > 0)
        {
            options.Warn?.Invoke(
                $"{folder} has both profiles and counter files. "
                    + "If a profile was collected from those files, they are counted twice."
            );
        }

        WarnOfRepeats(counterFiles);

        // Each of these is read only when the caller reaches it, so that they are not all in memory at once.
        var profiles = profileFiles.Select(ReadFile);
        if (counterFiles.Count == 0)
        {
            return profiles;
        }

        var collected = CounterFolder.Collect(folder, warn: options.Warn);
        return profiles.Append(new MergeInput(folder, collected, collected.Demands));
    }

    private bool IsDestination(string path) =>
        destination is not null && SamePath.Equals(Path.GetFullPath(path), Path.GetFullPath(destination));

    /// <summary>Notes that these files have been read, and warns of any that had been read before.</summary>
    private void WarnOfRepeats(List<string> paths)
    {
        var repeated = new List<string>();
        foreach (var path in paths)
        {
            var isNew = fullPathsRead.Add(Path.GetFullPath(path));
            if (!isNew)
            {
                repeated.Add(path);
            }
        }

        if (repeated.Count > 0)
        {
            options.Warn?.Invoke(
                $"Named twice, and so added twice: {Wording.List(repeated)}. "
                    + "Tests that are counted twice overstate the evidence."
            );
        }
    }
}
