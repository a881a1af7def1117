using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.Sources;

namespace ProfileScaler.Reports.ReportDocument;

/// <summary>
/// Turns the paths in a profile into paths from the root of the repository. The profile may have been recorded in
/// another checkout, so a file is looked for by its checksum.
/// </summary>
internal sealed class RepositoryPaths
{
    private const string DeterministicRoot = "/_/";

    private readonly string root;

    /// <remarks>The repository is the one that holds the first source folder, or else the present folder.</remarks>
    public RepositoryPaths(Findings findings)
    {
        var folders = findings.Inputs.SourceFolders;
        var start = Path.GetFullPath(folders.Count > 0 ? folders[0] : ".");
        root = RepositoryAround(start) ?? start;
        Sources = new SourceExcerpts([.. folders, root], findings.Options.Test, findings.Options.Field);
    }

    /// <summary>The source files, which are looked for in the repository too.</summary>
    public SourceExcerpts Sources { get; }

    /// <summary>A relative URI, or null if the file is in no repository.</summary>
    public string? UriOf(string recordedPath) =>
        PathOf(recordedPath) is string path ? string.Join('/', path.Split('/').Select(Uri.EscapeDataString)) : null;

    /// <summary>The path from the root, with forward slashes, or null if the file is in no repository.</summary>
    public string? PathOf(string recordedPath) =>
        RelativePath(Sources.File(recordedPath), recordedPath)?.Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>In a linked work tree or a submodule, <c>.git</c> is a file.</summary>
    private static string? RepositoryAround(string path) =>
        Paths.FoldersAbove(path).Prepend(path).FirstOrDefault(folder => Path.Exists(Path.Combine(folder, ".git")));

    private string? RelativePath(SourceFile? found, string recordedPath)
    {
        if (found is null && recordedPath.StartsWith(DeterministicRoot, StringComparison.Ordinal))
        {
            return recordedPath[DeterministicRoot.Length..];
        }

        // A coverage report can give paths that are relative already.
        var path = Path.GetFullPath(found?.Path ?? recordedPath, root);
        if (found is null && !File.Exists(path))
        {
            return null;
        }

        var holder = Paths.IsWithin(path, root) ? root : RepositoryAround(path);
        return holder is null ? null : Path.GetRelativePath(holder, path);
    }
}
