namespace ProfileScaler.Input.Files;

/// <summary>A private folder that is deleted afterwards.</summary>
internal sealed class TemporaryFolder(string path) : IDisposable
{
    public TemporaryFolder()
        : this(Directory.CreateTempSubdirectory("profilescaler-").FullName) { }

    public string Path { get; } = Directory.CreateDirectory(path).FullName;

    public void Dispose()
    {
        try
        {
            Directory.Delete(Path, recursive: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // It was moved into place, or a process that outlived us still uses it. Neither should cost the result.
        }
    }
}
