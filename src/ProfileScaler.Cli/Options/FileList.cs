using System.IO.Enumeration;
using Microsoft.Extensions.FileSystemGlobbing;
using ProfileScaler.Input;

namespace ProfileScaler.Cli.Options;

/// <summary>Finds the files that a folder or a glob stands for. Their paths start as the user wrote them.</summary>
internal static class FileList
{
    /// <summary>The files, in the order of their paths.</summary>
    /// <exception cref="BadInputException">There are none.</exception>
    public static List<string> Of(string folderOrGlob)
    {
        if (File.Exists(folderOrGlob))
        {
            return [folderOrGlob];
        }

        var (folder, pattern) = Directory.Exists(folderOrGlob) ? (folderOrGlob, "**/*") : Split(folderOrGlob);
        var files = Matches(folder, pattern).Order(StringComparer.Ordinal).DistinctBy(TargetOf).ToList();
        if (files.Count == 0)
        {
            throw new BadInputException(
                $"--each '{folderOrGlob}' matches no file. Name a folder, or a glob in quotes such as 'docs/**/*.md'."
            );
        }

        return files;
    }

    /// <summary>Parts a glob into the folder before its first wildcard, and the rest.</summary>
    private static (string Folder, string Pattern) Split(string glob)
    {
        var wildcard = glob.IndexOf('*', StringComparison.Ordinal);
        var fixedPart = wildcard < 0 ? glob : glob[..wildcard];
        var folderLength = 1 + fixedPart.LastIndexOfAny([Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar]);
        return (glob[..folderLength], glob[folderLength..]);
    }

    private static IEnumerable<string> Matches(string folder, string pattern)
    {
        var root = folder.Length > 0 ? folder : ".";
        if (!Directory.Exists(root))
        {
            return [];
        }

        // As in a shell, a wildcard passes over names that start with a dot, such as .git.
        var wantsHidden = HasHiddenPart(pattern);
        var matcher = new Matcher(
            OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase
        );
        var candidates = FilesUnder(
            Path.GetFullPath(root),
            goesDeeper: pattern.IndexOfAny(['/', '\\']) >= 0 || pattern.Contains("**", StringComparison.Ordinal)
        );
        var matches = matcher.AddInclude(pattern).Match(Path.GetFullPath(root), candidates).Files;
        var relativePaths = matches
            .Select(match => match.Path.Replace('/', Path.DirectorySeparatorChar))
            .Where(path => wantsHidden || !HasHiddenPart(path));
        return relativePaths.Select(path => AsArgument(Path.Join(folder, path)));
    }

    // A link to a folder is not followed, since it can lead to the same files again, even without end.
    private static FileSystemEnumerable<string> FilesUnder(string root, bool goesDeeper) =>
        new(
            root,
            (ref entry) => entry.ToFullPath(),
            new EnumerationOptions { RecurseSubdirectories = goesDeeper, AttributesToSkip = 0 }
        )
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory,
            ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        };

    // One file under two names is one input, and to run it twice would overstate the evidence.
    private static string TargetOf(string path) =>
        File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);

    private static bool HasHiddenPart(string path) => path.Split('/', '\\').Any(part => part.StartsWith('.'));

    // A program would take a name that starts with a dash for an option.
    private static string AsArgument(string path) => path.StartsWith('-') ? Path.Join(".", path) : path;
}
