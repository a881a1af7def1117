namespace ProfileScaler.Input.Files;

/// <summary>A working folder that is created at once, and deleted with its contents when disposed.</summary>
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
            // The folder was renamed to become the output, or a child process still uses it.
            // Neither is a reason to fail work that has finished.
        }
    }
}
