using ProfileScaler.Profiles;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Testing.Hooking;

namespace ProfileScaler.Testing.Collecting;

/// <summary>One process's counts, less all that may have been the work of a call that is no evidence.</summary>
/// <remarks>
/// The journal has each thread's counts between one entry and the next. If the thread worked for one open call during
/// all that time, the counts are that call's. Otherwise they could be any open call's, and are left out if one of those
/// is unproven. So nothing that an unproven call did while it was open is kept. When tests run one at a time, nothing
/// else is lost.
/// </remarks>
internal sealed class ProvenCounts
{
    private readonly InstrumentedSuite suite;
    private readonly IReadOnlySet<long> unproven;
    private readonly bool keepsParts;
    private readonly Dictionary<string, long[]> leftOut;
    private readonly Dictionary<long, JournalEntry> openCalls = [];

    /// <summary>Whether an unproven <c>async void</c> test has returned. It may go on until the process ends.</summary>
    private bool hasUnprovenLeftovers;

    /// <param name="process">The process.</param>
    /// <param name="unproven">The ids of its calls that are no evidence.</param>
    /// <param name="suite">The maps. Counts in any other assembly are passed over.</param>
    /// <param name="keepsParts">Whether <see cref="Parts"/> is wanted.</param>
    public ProvenCounts(RecordedProcess process, IReadOnlySet<long> unproven, InstrumentedSuite suite, bool keepsParts)
    {
        this.keepsParts = keepsParts;
        this.suite = suite;
        this.unproven = unproven;
        Counts = Zeros();
        leftOut = Zeros();
        foreach (var entry in process.Journal)
        {
            Add(entry);
        }

        if (process.Snapshot is not null && !hasUnprovenLeftovers)
        {
            AddWhatFollowedJournal(process.Snapshot);
        }
    }

    /// <summary>The counts that are kept, by map id.</summary>
    public Dictionary<string, long[]> Counts { get; }

    /// <summary>The part of each finished test that is evidence. It is exact only if no tests overlapped.</summary>
    public List<TestPart> Parts { get; } = [];

    public bool TestsOverlapped { get; private set; }

    /// <summary>Whether counts were left out that may have been those of a test that is evidence.</summary>
    public bool MayHaveLostEvidence { get; private set; }

    private static SparseCounts Sparse(SlabGrowth growth) =>
        new(growth.MapId, Array.ConvertAll(growth.Indices, index => (int)index), growth.Counts);

    private static void AddTo(Dictionary<string, long[]> totals, SlabGrowth growth)
    {
        var counts = totals[growth.MapId];
        for (var i = 0; i < growth.Indices.Length; i++)
        {
            counts[growth.Indices[i]] += growth.Counts[i];
        }
    }

    private Dictionary<string, long[]> Zeros() =>
        suite.Maps.ToDictionary(map => map.Id, map => new long[map.Map.SegmentCount]);

    private void Add(JournalEntry entry)
    {
        var kept = new List<SlabGrowth>();
        foreach (var growth in entry.Growth.Where(growth => Counts.ContainsKey(growth.MapId)))
        {
            if (MayBeUnproven(growth))
            {
                AddTo(leftOut, growth);
                MayHaveLostEvidence |= !unproven.Contains(growth.SoleCall) && !openCalls.Keys.All(unproven.Contains);
            }
            else
            {
                AddTo(Counts, growth);
                kept.Add(growth);
            }
        }

        if (entry.Happened == CallEvent.Began)
        {
            Open(entry);
        }
        else
        {
            Close(entry, kept);
        }
    }

    private bool MayBeUnproven(SlabGrowth growth)
    {
        if (unproven.Contains(growth.SoleCall))
        {
            return true;
        }

        // A thread that a finished test started still carries that test's id, and may now serve any other.
        var isKnownWork = openCalls.ContainsKey(growth.SoleCall);
        return !isKnownWork && (hasUnprovenLeftovers || openCalls.Keys.Any(unproven.Contains));
    }

    private void Open(JournalEntry start)
    {
        TestsOverlapped |= openCalls.Count > 0;
        openCalls[start.Call.Id] = start;
    }

    private void Close(JournalEntry end, List<SlabGrowth> kept)
    {
        var call = end.Call;
        var duration = new TimeSpan(Math.Max(0, end.UtcTicks - openCalls[call.Id].UtcTicks));
        openCalls.Remove(call.Id);
        if (unproven.Contains(call.Id))
        {
            hasUnprovenLeftovers |= suite.AsyncVoidMethods.Contains(call.Method);
        }
        else if (keepsParts && call.Role == CallRole.Test)
        {
            var byMap = kept.Select(Sparse)
                .GroupBy(counts => counts.MapId)
                .OrderBy(map => map.Key, StringComparer.Ordinal);
            Parts.Add(new TestPart(call.Name, Runs: 1, duration, [.. byMap.Select(SparseCounts.Sum)]));
        }
    }

    // The snapshot may be older or newer than the journal's last entry. Counters only grow, so the larger is the later.
    private void AddWhatFollowedJournal(ProcessSnapshot snapshot)
    {
        foreach (var module in snapshot.Modules.Where(module => Counts.ContainsKey(module.MapId)))
        {
            var kept = Counts[module.MapId];
            var dropped = leftOut[module.MapId];
            for (var i = 0; i < kept.Length; i++)
            {
                kept[i] = Math.Max(kept[i], module.Counts[i] - dropped[i]);
            }
        }
    }
}
