namespace ProfileScaler.Input.Files;

/// <summary>Answers questions about paths from their text alone.</summary>
internal static class Paths
{
    /// <summary>The file's name in a path that may come from another operating system.</summary>
    public static string FileName(string path)
    {
        var lastSeparator = path.LastIndexOfAny(['/', '\\']);
        return path[(lastSeparator + 1)..];
    }

    /// <summary>Whether the path is the folder itself, or lies anywhere under it. Links are not followed.</summary>
    public static bool IsWithin(string path, string folder)
    {
        var relative = Path.GetRelativePath(folder, path);
        if (Path.IsPathRooted(relative))
        {
            // The two have different roots, such as two drives.
            return false;
        }

        var firstStep = relative.Split(Path.DirectorySeparatorChar)[0];
        return firstStep != "..";
    }

    /// <summary>The folders that hold a full path, nearest first.</summary>
    public static IEnumerable<string> FoldersAbove(string path)
    {
        for (var folder = Path.GetDirectoryName(path); folder is not null; folder = Path.GetDirectoryName(folder))
        {
            yield return folder;
        }
    }
}
