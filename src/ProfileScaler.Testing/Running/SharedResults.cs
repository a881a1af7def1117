namespace ProfileScaler.Testing.Running;

/// <summary>
/// Gathers the reports of runs that went on side by side in the user's results folder. A file from an earlier command
/// is replaced, as the runner would replace it. One that another of these runs wrote is kept.
/// </summary>
internal sealed class SharedResults
{
    private readonly Lock gate = new();
    private readonly HashSet<string> written = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Moves all of one run's files, each to the same place under the user's folder.</summary>
    public void Add(string runFolder, string usersFolder)
    {
        lock (gate)
        {
            foreach (var file in Directory.GetFiles(runFolder, "*", SearchOption.AllDirectories))
            {
                var destination = UnusedName(Path.Combine(usersFolder, Path.GetRelativePath(runFolder, file)));
                Directory.CreateDirectory(Path.GetDirectoryName(destination)!);
                File.Move(file, destination, overwrite: true);
                written.Add(destination);
            }
        }
    }

    // VSTest names a report by the second in which it is written, and numbers those that clash in this way.
    private string UnusedName(string wanted)
    {
        var name = wanted;
        for (var number = 1; written.Contains(name); number++)
        {
            name = $"{Path.ChangeExtension(wanted, null)}[{number}]{Path.GetExtension(wanted)}";
        }

        return name;
    }
}
