namespace ProfileScaler.Input.Files;

/// <summary>Writes a file whole or not at all, by writing beside it and then renaming.</summary>
internal static class OutputFile
{
    public static void Write(string path, Action<Stream> write) => Stage(path, partial =>
        {
            using (var stream = PartialFiles.OfProcess.Create(partial))
            {
                write(stream);
            }

            File.Move(partial, path, overwrite: true);
        });

    /// <summary>Fails now, before long work whose result could not be kept.</summary>
    public static void RequireWritable(string path) =>
        Stage(path, partial => PartialFiles.OfProcess.Create(partial).Dispose());

    private static void Stage(string path, Action<string> use)
    {
        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new BadInputException($"The output '{path}' is not a file name. Name a file to write.");
        }

        var partial = $"{path}.{Guid.NewGuid():N}.partial";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            use(partial);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                $"Cannot write {path}: {cause.Message.Replace(partial, path, StringComparison.Ordinal)} Choose another place.",
                cause
            );
        }
        finally
        {
            PartialFiles.OfProcess.Delete(partial);
        }
    }
}
