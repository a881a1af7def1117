namespace ProfileScaler.Input.Files;

/// <summary>The files being written, so that a process that must end at once can delete them.</summary>
internal sealed class PartialFiles
{
    private readonly Lock gate = new();
    private readonly HashSet<string> paths = [];
    private bool abandoned;

    public static PartialFiles OfProcess { get; } = new();

    public FileStream Create(string path)
    {
        lock (gate)
        {
            if (abandoned)
            {
                throw new OperationCanceledException();
            }

            paths.Add(path);

            // Windows deletes an open file only if it was opened to allow that.
            return new FileStream(path, FileMode.Create, FileAccess.ReadWrite, FileShare.Delete);
        }
    }

    public void Delete(string path)
    {
        lock (gate)
        {
            if (paths.Remove(path) && File.Exists(path))
            {
                File.Delete(path);
            }
        }
    }

    /// <summary>Deletes them all, and lets no other begin.</summary>
    public void Abandon()
    {
        lock (gate)
        {
            abandoned = true;
            paths.ToList().ForEach(Delete);
        }
    }
}
