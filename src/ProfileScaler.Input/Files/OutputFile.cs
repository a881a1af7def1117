namespace ProfileScaler.Input.Files;

/// <summary>Writes a file whole or not at all, by writing beside it and then renaming.</summary>
internal static class OutputFile
{
    /// <summary>Creates or replaces the file. If writing fails, any earlier file stays as it was.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        WithPartialFile(path, partialPath =>
        {
            using (var stream = PartialFiles.OfProcess.Create(partialPath))
            {
                write(stream);
            }

            File.Move(partialPath, path, overwrite: true);
        });
    }

    /// <summary>Makes a trial file beside the path, so that a bad path fails before long work and not after.</summary>
    public static void RequireWritable(string path) =>
        WithPartialFile(path, partialPath => PartialFiles.OfProcess.Create(partialPath).Dispose());

    /// <summary>Gives the action a temporary name beside the path, then deletes any file left under it.</summary>
    private static void WithPartialFile(string path, Action<string> use)
    {
        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new BadInputException($"The output '{path}' is not a file name. Name a file to write.");
        }

        var partialPath = $"{path}.{Guid.NewGuid():N}.partial";
        try
        {
            var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
            Directory.CreateDirectory(folder);
            use(partialPath);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            // The temporary name would mean nothing to the user.
            var reason = cause.Message.Replace(partialPath, path, StringComparison.Ordinal);
            throw new BadInputException($"Cannot write {path}: {reason} Choose another place.", cause);
        }
        finally
        {
            PartialFiles.OfProcess.Delete(partialPath);
        }
    }
}
