namespace ProfileScaler.Runtime.Reach;

/// <summary>One method's counters in one thread's slab.</summary>
internal readonly struct WatchedMethod(WorkerSlab slab, int first, int length)
{
    public WorkerSlab Slab => slab;

    public int First => first;

    public int Length => length;
}

/// <summary>All that one thread has done for one demand, perhaps with other work in between.</summary>
/// <remarks>
/// The visit watches each method that the thread enters for the demand. It reads the method's counters then, and again
/// when the thread turns to other work, and any growth is the demand's. On the thread's return it reads them all
/// afresh, since a method that was interrupted carries on without being entered again. So the cost follows the code
/// that the demand touched. A busy visit watches a whole slab until its next pause, and from then on the methods that
/// ran there. The demand's lock guards every member but <see cref="Watches"/>.
/// </remarks>
internal sealed class Visit(FollowedDemand demand)
{
    private static long lastId;

    private readonly long id = Interlocked.Increment(ref lastId);
    private readonly List<WatchedMethod> methods = [];
    private readonly List<WorkerSlab> wholeSlabs = [];

    // These two have an item for each segment of each watched method, in order.
    private readonly List<long> readings = [];
    private readonly List<long> executions = [];
    private bool isPaused;

    public FollowedDemand Demand => demand;

    /// <summary>
    /// Whether the method with this first counter is watched. Only the visit's own thread may ask without the lock.
    /// </summary>
    public bool Watches(WorkerSlab slab, int first) => slab.Watchers[first] == id;

    /// <summary>Watches a method from now on.</summary>
    public void Watch(WatchedMethod method) => Watch(method, isFromWholeWatch: false);

    /// <summary>Watches all the methods of a module until the next pause.</summary>
    public void WatchWhole(WorkerSlab slab)
    {
        slab.StartWholeWatch();
        wholeSlabs.Add(slab);
    }

    /// <summary>Credits the demand with all growth since the last reading.</summary>
    public void Pause()
    {
        if (isPaused)
        {
            return;
        }

        isPaused = true;
        WatchMethodsThatDidNotReport();
        var position = 0;
        foreach (var method in methods)
        {
            for (var segment = method.First; segment < method.First + method.Length; segment++)
            {
                executions[position] += method.Slab.Read(segment) - readings[position];
                position++;
            }
        }
    }

    /// <summary>Passes over all growth since the pause, which was other work.</summary>
    public void Resume()
    {
        isPaused = false;
        var position = 0;
        foreach (var method in methods)
        {
            method.Slab.Watchers[method.First] = id;
            for (var segment = method.First; segment < method.First + method.Length; segment++)
            {
                readings[position] = method.Slab.Read(segment);
                position++;
            }
        }
    }

    /// <summary>Adds what ran up to the last pause to a demand's footprint.</summary>
    public void AddTo(Footprint footprint)
    {
        var position = 0;
        foreach (var method in methods)
        {
            var inModule = footprint.In(method.Slab.Module);
            for (var segment = method.First; segment < method.First + method.Length; segment++)
            {
                inModule.Add(segment, executions[position]);
                position++;
            }
        }
    }

    // Each is watched from the start of the whole watch, and stays watched in case the pause has interrupted it.
    private void WatchMethodsThatDidNotReport()
    {
        foreach (var slab in wholeSlabs)
        {
            foreach (var method in slab.EndWholeWatch())
            {
                if (!Watches(slab, method.First))
                {
                    Watch(method, isFromWholeWatch: true);
                }
            }
        }

        wholeSlabs.Clear();
    }

    private void Watch(WatchedMethod method, bool isFromWholeWatch)
    {
        var slab = method.Slab;
        for (var segment = method.First; segment < method.First + method.Length; segment++)
        {
            readings.Add(isFromWholeWatch ? slab.ReadAtStart(segment) : slab.Read(segment));
            executions.Add(0);
        }

        methods.Add(method);
        slab.Watchers[method.First] = id;
    }
}
