using ProfileScaler.Input;
using ProfileScaler.Profiles.Formats;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>Reads what a merge was given, one profile at a time.</summary>
internal sealed class MergeInputs(ReadOptions options, string? destination)
{
    private static readonly StringComparer SamePath = OperatingSystem.IsLinux()
        ? StringComparer.Ordinal
        : StringComparer.OrdinalIgnoreCase;

    private readonly MapCache maps = new();
    private readonly HashSet<string> seen = new(SamePath);

    public IEnumerable<(string Path, Profile Profile)> Read(IEnumerable<string> paths) =>
        paths.SelectMany(path => Directory.Exists(path) ? ReadFolder(path) : [ReadFile(path)]);

    private static List<string> Find(string folder, string extension) =>
        [
            .. Directory
                .EnumerateFiles(folder, "*" + extension, SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal),
        ];

    private (string, Profile) ReadFile(string path)
    {
        var profile = ProfileReader.ReadCounts(path, options, maps);
        WarnOfRepeats([path]);
        return (path, profile);
    }

    private IEnumerable<(string, Profile)> ReadFolder(string folder)
    {
        var (profiles, counters) = (Find(folder, ProfileFile.Extension), Find(folder, Recording.CounterFileExtension));
        if (
            destination is not null
            && profiles.RemoveAll(path => SamePath.Equals(Path.GetFullPath(path), Path.GetFullPath(destination))) > 0
        )
        {
            options.Warn?.Invoke($"{destination} is the output, so it is not read as part of {folder}.");
        }

        if (profiles.Count + counters.Count == 0)
        {
            throw new BadInputException(
                $"The folder {folder} has no profiles or counter files. Name other kinds of file one by one."
            );
        }

        if (profiles.Count > 0 && counters.Count > 0)
        {
            options.Warn?.Invoke(
                $"{folder} has both profiles and counter files. If a profile was collected from those files, they are counted twice."
            );
        }

        WarnOfRepeats(counters);
        return counters.Count > 0
            ? profiles.Select(ReadFile).Append((folder, CounterFolder.Collect(folder, warn: options.Warn)))
            : profiles.Select(ReadFile);
    }

    private void WarnOfRepeats(List<string> paths)
    {
        if (paths.FindAll(path => !seen.Add(Path.GetFullPath(path))) is [_, ..] repeated)
        {
            options.Warn?.Invoke(
                $"Named twice, and so added twice: {Wording.List(repeated)}. Tests that are counted twice overstate the evidence."
            );
        }
    }
}
