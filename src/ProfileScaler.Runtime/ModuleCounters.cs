namespace ProfileScaler.Runtime;

/// <summary>
/// One instrumented module's counters: a slab for each live thread that has run its code. A segment's count is the sum
/// over the slabs. No two live threads share a slab, so plain increments lose nothing.
/// </summary>
/// <param name="mapId">The id of the module's map.</param>
/// <param name="segmentCount">The number of counters in a slab.</param>
/// <param name="map">The packed map, which goes into the counter file unopened.</param>
/// <param name="derivations">
/// Pairs of 32-bit indices. The second segment of a pair has no probe, since it runs whenever the first does.
/// </param>
/// <param name="older">The module that was registered before this one.</param>
internal sealed class ModuleCounters(
    string mapId,
    int segmentCount,
    byte[] map,
    byte[] derivations,
    ModuleCounters? older
)
{
    private const int PairBytes = 2 * sizeof(int);

    private Slab newest = new(segmentCount, older: null);
    private volatile bool slabShared;

    public string MapId => mapId;

    public int SegmentCount => segmentCount;

    public byte[] Map => map;

    public ModuleCounters? Older => older;

    /// <summary>The start of the list of slabs, which only grows.</summary>
    public Slab NewestSlab => Volatile.Read(ref newest);

    /// <summary>Whether threads had to share a slab for want of memory, and so may have lost counts.</summary>
    public bool MayHaveLostCounts => slabShared;

    /// <summary>Gives the calling thread a slab, with whatever the thread counted before it had one.</summary>
    public IntPtr Rent(long[]? early)
    {
        var slab = TakeSlab();
        if (early is not null)
        {
            slab.Add(early);
        }

        return slab.Address;
    }

    /// <summary>Overwrites an array with each segment's count so far.</summary>
    public void SumInto(long[] totals)
    {
        Array.Clear(totals, 0, totals.Length);
        for (var slab = NewestSlab; slab is not null; slab = slab.Older)
        {
            slab.AddTo(totals);
        }

        for (var pair = 0; pair + PairBytes <= derivations.Length; pair += PairBytes)
        {
            totals[DerivedAt(pair)] += totals[SourceAt(pair)];
        }
    }

    /// <summary>For each segment, the counter that its count comes from: its own, unless it has no probe.</summary>
    public int[] ProbeOfEachSegment()
    {
        var probeOf = new int[segmentCount];
        for (var segment = 0; segment < segmentCount; segment++)
        {
            probeOf[segment] = segment;
        }

        for (var pair = 0; pair + PairBytes <= derivations.Length; pair += PairBytes)
        {
            probeOf[DerivedAt(pair)] = probeOf[SourceAt(pair)];
        }

        return probeOf;
    }

    /// <summary>
    /// The calling thread's slab. At first it takes over that of a thread that has ended, or adds one.
    /// </summary>
    public Slab TakeSlab()
    {
        try
        {
            var thread = new WeakReference(Thread.CurrentThread);
            for (var slab = NewestSlab; slab is not null; slab = slab.Older)
            {
                if (slab.TryTake(thread))
                {
                    return slab;
                }
            }

            return AddSlab(thread);
        }
        catch (OutOfMemoryException)
        {
            slabShared = true;
            return newest;
        }
    }

    private int SourceAt(int pair) => BitConverter.ToInt32(derivations, pair);

    private int DerivedAt(int pair) => BitConverter.ToInt32(derivations, pair + sizeof(int));

    private Slab AddSlab(WeakReference thread)
    {
        var added = new Slab(segmentCount, NewestSlab);
        added.TryTake(thread);
        while (Interlocked.CompareExchange(ref newest, added, added.Older!) != added.Older)
        {
            // Another thread has added a slab meanwhile.
            added.Older = NewestSlab;
        }

        return added;
    }
}
