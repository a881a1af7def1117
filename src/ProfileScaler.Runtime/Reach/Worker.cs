namespace ProfileScaler.Runtime.Reach;

/// <summary>
/// One thread, and the demand that it is working for. When it takes up a followed demand, its slabs are taken from the
/// hooks, so that each method that it enters is reported. At other times the hooks hold them, and nothing is reported.
/// </summary>
/// <remarks>
/// Reports cost in proportion to the calls made, and watching a whole slab in proportion to the module's size. A thread
/// turns from the first to the second once its reports have cost as much, so it never pays much more than it must.
/// </remarks>
internal sealed class Worker
{
    /// <summary>Watching so many counters of a whole slab costs about as much as one report.</summary>
    private const int CountersForOneReport = 4;

    /// <summary>Starting and ending a whole watch costs about as much as so many reports.</summary>
    private const int ReportsForOneWatch = 16;

    [ThreadStatic]
    private static Worker? ofThisThread;

    private readonly List<FollowedHook> hooksWithSlab = [];
    private WorkerSlab?[] slabOfModule = [];
    private Visit? visit;

    /// <summary>The reports since the thread took up its demand, or last began to watch a whole slab.</summary>
    private int reports;
    private Random? random;

    public static Worker OfThisThread => ofThisThread ??= new Worker();

    /// <summary>True once in so many calls, at random. Every Nth demand would miss whatever repeats in step.</summary>
    public static bool Draws(int period)
    {
        // On .NET Framework the default seed is the clock, which threads that start together share.
        var worker = OfThisThread;
        worker.random ??= new Random(Guid.NewGuid().GetHashCode());
        return worker.random.Next(period) == 0;
    }

    /// <summary>Notes that the calling thread now works for another demand, or for none.</summary>
    public static void SwitchTo(FollowedDemand? demand)
    {
        try
        {
            OfThisThread.TakeUp(demand);
        }
        catch (Exception failure)
        {
            // An exception that left the handler of an AsyncLocal would end the process.
            Following.Fail(failure);
        }
    }

    /// <summary>Notes a method that the thread enters, and returns the thread's slab in its module.</summary>
    public IntPtr Enter(FollowedHook hook, int first, int length)
    {
        var slab = SlabIn(hook.Module);
        if (visit is { Demand.HasEnded: true })
        {
            // This waits for whoever is ending the demand, who may still be reading this thread's slabs.
            TakeUp(demand: null);
        }

        if (visit is null || slab.IsWatchedWhole)
        {
            HandOver(slab, hook);
        }
        else if (length > 0)
        {
            Report(visit, new WatchedMethod(slab, first, length));
        }

        return slab.Address;
    }

    private void Report(Visit current, WatchedMethod method)
    {
        var slab = method.Slab;
        if (!current.Watches(slab, method.First))
        {
            current.Demand.Watch(current, method);
        }

        reports++;
        var costOfWholeWatch = ReportsForOneWatch + (slab.Module.Counters.SegmentCount / CountersForOneReport);
        if (reports > costOfWholeWatch)
        {
            reports = 0;
            current.Demand.WatchWhole(current, slab);
        }
    }

    private void TakeUp(FollowedDemand? demand)
    {
        var last = visit;
        visit = null;
        last?.Demand.Pause(last);

        reports = 0;
        visit = demand?.Resume(this);
        if (visit is null)
        {
            return;
        }

        foreach (var hook in hooksWithSlab)
        {
            hook.Keep(IntPtr.Zero);
        }

        hooksWithSlab.Clear();
    }

    private void HandOver(WorkerSlab slab, FollowedHook hook)
    {
        // A thread that loads plug-ins again and again may never take up a demand, which would empty the list.
        if (hooksWithSlab.Count == hooksWithSlab.Capacity)
        {
            hooksWithSlab.RemoveAll(other => other.IsUnloaded);
        }

        hooksWithSlab.Add(hook);
        hook.Keep(slab.Address);
    }

    private WorkerSlab SlabIn(FollowedModule module)
    {
        if (module.Number >= slabOfModule.Length)
        {
            Array.Resize(ref slabOfModule, module.Number + 1);
        }

        return slabOfModule[module.Number] ??= new WorkerSlab(module, module.Counters.TakeSlab());
    }
}
