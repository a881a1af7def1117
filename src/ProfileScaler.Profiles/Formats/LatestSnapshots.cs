using ProfileScaler.Input.Files;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Formats;

/// <summary>
/// Finds the latest counter file of each process in a folder. A counter file is a snapshot of all that its process has
/// counted since it started, so to add an earlier copy as well would count those executions twice.
/// </summary>
internal static class LatestSnapshots
{
    /// <summary>
    /// The paths of each process's files, from the folder and the folders under it. A process has one file, unless it
    /// had several AppDomains.
    /// </summary>
    public static IEnumerable<List<string>> In(string folder)
    {
        var paths = Directory.EnumerateFiles(folder, "*" + Recording.CounterFileExtension, SearchOption.AllDirectories);
        var files = paths.Order(StringComparer.Ordinal).Select(Identify);
        var latest = files.GroupBy(file => file.Recorder).Select(Latest);
        return latest.GroupBy(file => file.Process, file => file.Path).Select(ofProcess => ofProcess.ToList());
    }

    /// <summary>
    /// The sum of a process's counts, which tells how far it has got. It stops at the largest <c>long</c>.
    /// </summary>
    public static long Executions(ProcessSnapshot snapshot)
    {
        long sum = 0;
        foreach (var module in snapshot.Modules)
        {
            foreach (var count in module.Counts)
            {
                var roomLeft = long.MaxValue - sum;
                sum += Math.Min(count, roomLeft);
            }
        }

        return sum;
    }

    // Between copies with equal counts, the later state wins: running, then signalled, then exited, then failed.
    private static SnapshotFile Latest(IEnumerable<SnapshotFile> copies) =>
        copies.MaxBy(file => (file.Executions, file.State));

    private static SnapshotFile Identify(string path)
    {
        try
        {
            var snapshot = CounterFile.Read(InputFile.ReadAllBytes(path));
            var process = ProcessIdentity.ProcessOf(snapshot.ProcessId);
            return new SnapshotFile(path, snapshot.ProcessId, process, Executions(snapshot), snapshot.State);
        }
        catch (InvalidDataException)
        {
            // A damaged file is treated as a process of its own, so that the caller meets it and reports it.
            return new SnapshotFile(path, Recorder: path, Process: path, Executions: 0, ProcessState.Running);
        }
    }

    /// <summary>A counter file, with the recorder and the process that wrote it, and how far they had got.</summary>
    private readonly record struct SnapshotFile(
        string Path,
        string Recorder,
        string Process,
        long Executions,
        ProcessState State
    );
}
