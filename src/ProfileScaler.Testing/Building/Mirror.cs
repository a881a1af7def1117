using ProfileScaler.Input.Files;
using ProfileScaler.Source.Projects;

namespace ProfileScaler.Testing.Building;

/// <summary>Tests find files by walking up from their output folder, so the folders above it are filled with links to the real ones.</summary>
internal static class Mirror
{
    public static void LinkSiblings(string input, IEnumerable<BuiltProject> projects, string mirror)
    {
        var root = RepositoryOf(input);
        var folders = projects
            .SelectMany(project =>
                FoldersAbove(project.Project).Where((folder, level) => level == 0 || Paths.IsWithin(folder, root))
            )
            .Distinct();
        try
        {
            foreach (var entry in folders.SelectMany(folder => new DirectoryInfo(folder).EnumerateFileSystemInfos()))
            {
                var link = Path.Combine(mirror, entry.FullName[Path.GetPathRoot(entry.FullName)!.Length..]);
                if (
                    !Path.Exists(link)
                    && entry.Name is not ("bin" or "obj" or "TestResults")
                    && !Paths.IsWithin(mirror, entry.FullName)
                )
                {
                    _ =
                        entry is DirectoryInfo
                            ? Directory.CreateSymbolicLink(link, entry.FullName)
                            : File.CreateSymbolicLink(link, entry.FullName);
                }
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Windows allows links only in developer mode, and most suites need none.
        }
    }

    /// <summary>The folders that hold a path, nearest first.</summary>
    public static IEnumerable<string> FoldersAbove(string path) =>
        Path.GetDirectoryName(path) is { } parent ? FoldersAbove(parent).Prepend(parent) : [];

    private static string RepositoryOf(string input) =>
        FoldersAbove(input).FirstOrDefault(folder => Path.Exists(Path.Combine(folder, ".git")))
        ?? FoldersAbove(input)
            .FirstOrDefault(folder =>
                Directory.EnumerateFiles(folder, "*.sln*", new EnumerationOptions()).Any(ProjectFile.IsSolution)
            )
        ?? FoldersAbove(input).Take(2).Last();
}
