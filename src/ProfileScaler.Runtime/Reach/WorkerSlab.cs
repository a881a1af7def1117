namespace ProfileScaler.Runtime.Reach;

/// <summary>One thread's slab in one module, which a visit can watch as a whole.</summary>
/// <remarks>
/// A thread whose slab is watched whole need not report the methods that it enters. They are found afterwards, by
/// comparing the slab with a copy from the start of the watch.
/// </remarks>
internal sealed class WorkerSlab(FollowedModule module, Slab slab)
{
    /// <summary>The copy. Its array is kept for the next watch, so as to leave the host no garbage.</summary>
    private long[] countsAtStart = [];

    public FollowedModule Module => module;

    public IntPtr Address => slab.Address;

    /// <summary>See <see cref="Slab.Watchers"/>.</summary>
    public long[] Watchers => slab.Watchers;

    public bool IsWatchedWhole { get; private set; }

    public void StartWholeWatch()
    {
        if (countsAtStart.Length != module.Counters.SegmentCount)
        {
            countsAtStart = new long[module.Counters.SegmentCount];
        }

        slab.CopyTo(countsAtStart);
        IsWatchedWhole = true;
    }

    /// <summary>Ends the watch, and returns the methods in which any counter has grown during it.</summary>
    public List<WatchedMethod> EndWholeWatch()
    {
        IsWatchedWhole = false;
        var methods = new List<WatchedMethod>();
        var grown = slab.NextGrown(countsAtStart, start: 0);
        while (grown < countsAtStart.Length)
        {
            var method = module.MethodWith(grown);
            var first = module.StartOf(method);
            var end = module.StartOf(method + 1);
            methods.Add(new WatchedMethod(this, first, end - first));
            grown = slab.NextGrown(countsAtStart, start: end);
        }

        return methods;
    }

    /// <summary>The counter that grows when a segment runs, as it is now.</summary>
    public long Read(int segment) => slab[module.ProbeOf[segment]];

    /// <summary>The same counter, as it was when the last whole watch started.</summary>
    public long ReadAtStart(int segment) => countsAtStart[module.ProbeOf[segment]];
}
