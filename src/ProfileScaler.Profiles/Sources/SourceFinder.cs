using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Sources;

/// <summary>Finds source files where the PDB says, or by name under given folders, and trusts only a matching checksum.</summary>
internal sealed class SourceFinder
{
    public const long LargestBytes = 64 << 20;

    private readonly Lazy<ILookup<string, string>> byName;

    public SourceFinder(IReadOnlyList<string> folders)
    {
        if (folders.FirstOrDefault(folder => !Directory.Exists(folder)) is { } missing)
        {
            throw new BadInputException($"There is no source folder {missing}. Check --source.");
        }

        var everywhere = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint,
        };
        byName = new(() =>
            folders
                .SelectMany(folder => Directory.EnumerateFiles(Path.GetFullPath(folder), "*", everywhere))
                .Order(StringComparer.Ordinal)
                .ToLookup(Paths.FileName, StringComparer.OrdinalIgnoreCase)
        );
    }

    public SourceFile? Find(SourceDocument document) =>
        Read(document.Path, document)
        ?? byName
            .Value[Paths.FileName(document.Path)]
            .Select(path => Read(path, document))
            .FirstOrDefault(file => file is not null);

    private static SourceFile? Read(string path, SourceDocument document)
    {
        try
        {
            // A path from a file is never followed to a network share, and a device has no length.
            var content =
                !path.StartsWith(@"\\", StringComparison.Ordinal)
                && File.Exists(path)
                && new FileInfo(path).Length is > 0 and <= LargestBytes
                    ? File.ReadAllBytes(path)
                    : null;
            return content is not null && SourceChecksum.Matches(document.Checksum, content)
                ? SourceFile.Decode(path, content)
                : null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
