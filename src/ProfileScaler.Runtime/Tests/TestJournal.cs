using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime.Tests;

/// <summary>Writes out the growth of all threads' counters as each test starts and ends, so that a host that is killed keeps its finished tests.</summary>
internal sealed class TestJournal(string? folder)
{
    private readonly Dictionary<ModuleCounters, (long[] Written, long[] Now)> totals = [];
    private Stream? file;
    private bool stopped = string.IsNullOrEmpty(folder);

    public void Write(string test, bool ended, TimeSpan duration)
    {
        lock (totals)
        {
            if (stopped)
            {
                return;
            }

            try
            {
                file ??= new FileStream(
                    Path.Combine(folder, SnapshotWriter.ProcessId + Recording.JournalExtension),
                    FileMode.CreateNew,
                    FileAccess.Write,
                    FileShare.Read
                );
                JournalFile.Append(file, new JournalEntry(test, ended, duration.Ticks, Growth()));
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                // The test must not fail for this. The tool sees that the journal lacks tests, and says so.
                stopped = true;
            }
        }
    }

    private List<ModuleGrowth> Growth()
    {
        List<ModuleGrowth> growth = [];
        for (var module = Recorder.Newest; module is not null; module = module.Older)
        {
            var (written, now) = totals.TryGetValue(module, out var known)
                ? known
                : (new long[module.SegmentCount], new long[module.SegmentCount]);
            module.SumInto(now);
            List<long> indices = [],
                counts = [];
            for (var i = 0; i < now.Length; i++)
            {
                if (now[i] > written[i])
                {
                    indices.Add(i);
                    counts.Add(now[i] - written[i]);
                }
            }

            totals[module] = (now, written);
            if (indices.Count > 0)
            {
                growth.Add(new ModuleGrowth(module.MapId, [.. indices], [.. counts]));
            }
        }

        return growth;
    }
}
