namespace ProfileScaler.Runtime;

/// <summary>One instrumented module's counters: a slab for each live thread that has run its code.</summary>
internal sealed class ModuleCounters(
    string mapId,
    int segmentCount,
    byte[] map,
    byte[] derivations,
    ModuleCounters? older
)
{
    private Slab newest = new(segmentCount, older: null);
    private volatile bool slabShared;

    public string MapId => mapId;

    public int SegmentCount => segmentCount;

    public byte[] Map => map;

    public ModuleCounters? Older => older;

    /// <summary>Whether threads had to share a slab for want of memory, and so may have lost counts.</summary>
    public bool MayHaveLostCounts => slabShared;

    /// <summary>Gives the calling thread a slab, and adds to it whatever the thread counted before it had one.</summary>
    public IntPtr Rent(long[]? early)
    {
        var slab = Claim();
        if (early is not null)
        {
            slab.Add(early);
        }

        return slab.Address;
    }

    public void SumInto(long[] totals)
    {
        Array.Clear(totals, 0, totals.Length);
        for (var slab = Volatile.Read(ref newest); slab is not null; slab = slab.Older)
        {
            slab.AddTo(totals);
        }

        // Some segments have no increment, since they run whenever another does. Each pair of indices says so.
        for (var pair = 0; pair + (2 * sizeof(int)) <= derivations.Length; pair += 2 * sizeof(int))
        {
            totals[BitConverter.ToInt32(derivations, pair + sizeof(int))] += totals[
                BitConverter.ToInt32(derivations, pair)
            ];
        }
    }

    private Slab Claim()
    {
        try
        {
            var owner = new WeakReference(Thread.CurrentThread);
            for (var slab = Volatile.Read(ref newest); slab is not null; slab = slab.Older)
            {
                if (slab.TryClaim(owner))
                {
                    return slab;
                }
            }

            var added = new Slab(segmentCount, Volatile.Read(ref newest));
            added.TryClaim(owner);
            while (Interlocked.CompareExchange(ref newest, added, added.Older!) != added.Older)
            {
                added.Older = Volatile.Read(ref newest);
            }

            return added;
        }
        catch (OutOfMemoryException)
        {
            slabShared = true;
            return newest;
        }
    }
}
