using ProfileScaler.Input.Files;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Formats;

/// <summary>Finds one counter file for each process. A snapshot holds all the counts before it, so to add an earlier copy would count them twice.</summary>
internal static class LatestSnapshots
{
    public static IEnumerable<string> In(string folder) =>
        Directory
            .EnumerateFiles(folder, "*" + Recording.CounterFileExtension, SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal)
            .Select(Identify)
            .GroupBy(file => file.Process, (_, copies) => copies.MaxBy(file => (file.Executions, file.State)).Path);

    /// <summary>The sum of a process's counts, which tells how far it has got.</summary>
    public static long Executions(ProcessSnapshot snapshot)
    {
        long sum = 0;
        foreach (var module in snapshot.Modules)
        {
            foreach (var count in module.Counts)
            {
                sum += Math.Min(count, long.MaxValue - sum);
            }
        }

        return sum;
    }

    private static (string Path, string Process, long Executions, ProcessState State) Identify(string path)
    {
        try
        {
            var snapshot = CounterFile.Read(InputFile.ReadAllBytes(path));
            return (path, snapshot.ProcessId, Executions(snapshot), snapshot.State);
        }
        catch (InvalidDataException)
        {
            // A damaged file stands alone, to be reported by whoever reads it.
            return (path, path, 0, ProcessState.Running);
        }
    }
}
