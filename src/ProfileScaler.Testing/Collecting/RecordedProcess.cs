using ProfileScaler.Profiles;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Testing.Collecting;

/// <summary>What one process of a test run left behind: a snapshot if it ran counted code, and a journal if it ran tests.</summary>
internal sealed class RecordedProcess
{
    private readonly ProcessSnapshot? snapshot;

    private RecordedProcess(string stem, IReadOnlyDictionary<string, int> sizes)
    {
        var (journal, counterFile) = (stem + Recording.JournalExtension, stem + Recording.CounterFileExtension);
        Counts = sizes.ToDictionary(size => size.Key, size => new long[size.Value]);
        foreach (
            var entry in File.Exists(journal)
                ? JournalFile.Read(new FileStream(journal, FileMode.Open, FileAccess.Read, FileShare.ReadWrite))
                : []
        )
        {
            Add(entry);
        }

        // Counters only grow, so the larger reading is the later one.
        snapshot = File.Exists(counterFile) ? CounterFile.Read(File.ReadAllBytes(counterFile)) : null;
        foreach (var module in snapshot?.Modules.Where(module => Counts.ContainsKey(module.MapId)) ?? [])
        {
            Counts[module.MapId] = [.. Counts[module.MapId].Zip(module.Counts, Math.Max)];
        }
    }

    /// <summary>The whole process's counts, by map id.</summary>
    public Dictionary<string, long[]> Counts { get; }

    public List<TestPart> Finished { get; } = [];

    public List<string> Unfinished { get; } = [];

    public bool Overlapped { get; private set; }

    /// <summary>A host that was ended after its last test has lost nothing. Any other process must have ended by itself.</summary>
    public bool Complete =>
        snapshot is not { LostCounts: true }
        && Unfinished.Count == 0
        && (Finished.Count > 0 || snapshot is not { State: ProcessState.Running });

    public static IEnumerable<RecordedProcess> In(string folder, IReadOnlyDictionary<string, int> sizes) =>
        Directory
            .GetFiles(folder)
            .Where(path => Path.GetExtension(path) is Recording.JournalExtension or Recording.CounterFileExtension)
            .Select(path => Path.ChangeExtension(path, null))
            .Distinct()
            .Select(stem => new RecordedProcess(stem, sizes));

    private void Add(JournalEntry entry)
    {
        ImmutableArray<SparseCounts> growth =
        [
            .. entry
                .Growth.Where(module => Counts.ContainsKey(module.MapId))
                .OrderBy(module => module.MapId, StringComparer.Ordinal)
                .Select(module => new SparseCounts(
                    module.MapId,
                    Array.ConvertAll(module.Indices, index => (int)index),
                    module.Counts
                )),
        ];
        foreach (var (mapId, indices, counts) in growth)
        {
            foreach (var (index, count) in indices.Zip(counts))
            {
                Counts[mapId][index] += count;
            }
        }

        if (entry.Ended)
        {
            Unfinished.Remove(entry.Test);
            Finished.Add(new TestPart(entry.Test, Runs: 1, new TimeSpan(entry.Ticks), growth));
        }
        else
        {
            Overlapped |= Unfinished.Count > 0;
            Unfinished.Add(entry.Test);
        }
    }
}
