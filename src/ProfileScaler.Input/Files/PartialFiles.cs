namespace ProfileScaler.Input.Files;

/// <summary>The files being written, so that a process that must end at once can delete them.</summary>
internal sealed class PartialFiles
{
    private readonly Lock gate = new();
    private readonly HashSet<string> paths = [];
    private bool abandoned;

    /// <summary>The one list that the whole process shares.</summary>
    public static PartialFiles OfProcess { get; } = new();

    /// <summary>Creates a file and adds it to the list.</summary>
    /// <exception cref="OperationCanceledException"><see cref="Abandon"/> has been called.</exception>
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

    /// <summary>Takes a file off the list, and deletes it unless it has been moved away.</summary>
    public void Delete(string path)
    {
        lock (gate)
        {
            var wasListed = paths.Remove(path);
            if (wasListed && File.Exists(path))
            {
                File.Delete(path);
            }
        }
    }

    /// <summary>Deletes every listed file, and refuses to create any more.</summary>
    public void Abandon()
    {
        lock (gate)
        {
            abandoned = true;

            // The list is copied because deleting changes it.
            foreach (var path in paths.ToList())
            {
                Delete(path);
            }
        }
    }
}
