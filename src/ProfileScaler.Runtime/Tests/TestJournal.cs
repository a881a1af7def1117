using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime.Tests;

/// <summary>
/// Writes out how each thread's counters have grown, whenever a call starts or ends. From that the tool can take out
/// the counts of a test that proved nothing, and a host that is killed keeps its finished tests.
/// </summary>
internal sealed class TestJournal(string? folder)
{
    private readonly Dictionary<Slab, SlabReading> lastReadings = [];
    private Stream? file;
    private bool stopped = string.IsNullOrEmpty(folder);

    public void Write(RunnerCall call, CallEvent happened, List<SegmentSet> entered)
    {
        lock (lastReadings)
        {
            if (stopped)
            {
                return;
            }

            try
            {
                file ??= Create();
                var entry = new JournalEntry(call, happened, DateTime.UtcNow.Ticks, ReadGrowth()) { Entered = entered };
                JournalFile.Append(file, entry);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                // The test must not fail for this. The tool sees that the journal lacks tests, and says so.
                stopped = true;
            }
        }
    }

    private FileStream Create()
    {
        var path = Path.Combine(folder!, ProcessIdentity.Current + Recording.JournalExtension);
        return new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read);
    }

    private List<SlabGrowth> ReadGrowth()
    {
        var previousReading = ThreadWork.BeginReading() - 1;
        var growth = new List<SlabGrowth>();
        var indices = new List<long>();
        var counts = new List<long>();
        for (var module = Recorder.Newest; module is not null; module = module.Older)
        {
            for (var slab = module.NewestSlab; slab is not null; slab = slab.Older)
            {
                var last = LastReadingOf(slab, module.SegmentCount);
                var ownersBefore = last.Owners;
                last.Owners = slab.Owners;
                slab.ReadGrowth(last.Counts, indices, counts);
                if (indices.Count == 0)
                {
                    continue;
                }

                // A slab that has changed hands holds the counts of two threads.
                var thread = slab.Owner;
                var hadOneOwner = slab.Owners == Math.Max(ownersBefore, 1);
                var soleCall = hadOneOwner ? ThreadWork.SoleCallSince(thread, previousReading) : 0;
                growth.Add(new SlabGrowth(module.MapId, soleCall, [.. indices], [.. counts]));
                indices.Clear();
                counts.Clear();
            }
        }

        return growth;
    }

    private SlabReading LastReadingOf(Slab slab, int length)
    {
        if (!lastReadings.TryGetValue(slab, out var reading))
        {
            reading = new SlabReading(new long[length]);
            lastReadings[slab] = reading;
        }

        return reading;
    }

    private sealed class SlabReading(long[] counts)
    {
        public long[] Counts => counts;

        public int Owners { get; set; }
    }
}
