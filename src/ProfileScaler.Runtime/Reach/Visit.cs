namespace ProfileScaler.Runtime.Reach;

/// <summary>One method's counters in one thread's slab.</summary>
internal readonly struct WatchedMethod(FollowedModule module, Slab slab, int first, int length)
{
    public FollowedModule Module => module;

    public Slab Slab => slab;

    public int First => first;

    public int Length => length;
}

/// <summary>All that one thread has done for one demand, perhaps with other work in between.</summary>
/// <remarks>
/// The visit watches each method that the thread enters for the demand. It reads the method's counters then, and again
/// when the thread turns to other work, and any growth is the demand's. On the thread's return it reads them all
/// afresh, since a method that was interrupted carries on without being entered again. So the cost follows the code
/// that the demand touched. The demand's lock guards every member but <see cref="Watches"/>.
/// </remarks>
internal sealed class Visit(FollowedDemand demand)
{
    private static long lastId;

    private readonly long id = Interlocked.Increment(ref lastId);
    private readonly List<WatchedMethod> methods = [];

    // These two have an item for each segment of each watched method, in order.
    private readonly List<long> readings = [];
    private readonly List<long> executions = [];
    private bool isPaused;

    public FollowedDemand Demand => demand;

    /// <summary>Whether the method with this first counter is watched. Only the visit's own thread may ask.</summary>
    public bool Watches(Slab slab, int first) => slab.Watchers[first] == id;

    public void Watch(WatchedMethod method)
    {
        for (var segment = method.First; segment < method.First + method.Length; segment++)
        {
            readings.Add(Read(method, segment));
            executions.Add(0);
        }

        methods.Add(method);
        method.Slab.Watchers[method.First] = id;
    }

    /// <summary>Credits the demand with all growth since the last reading.</summary>
    public void Pause()
    {
        if (isPaused)
        {
            return;
        }

        isPaused = true;
        var position = 0;
        foreach (var method in methods)
        {
            for (var segment = method.First; segment < method.First + method.Length; segment++)
            {
                executions[position] += Read(method, segment) - readings[position];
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
                readings[position] = Read(method, segment);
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
            var inModule = footprint.In(method.Module);
            for (var segment = method.First; segment < method.First + method.Length; segment++)
            {
                inModule.Add(segment, executions[position]);
                position++;
            }
        }
    }

    private static long Read(WatchedMethod method, int segment) => method.Slab[method.Module.ProbeOf[segment]];
}
