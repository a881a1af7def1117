namespace ProfileScaler.Runtime.Reach;

/// <summary>
/// One thread, and the demand that it is working for. When it takes up a followed demand, its slabs are taken from the
/// hooks, so that each method that it enters is reported. At other times the hooks hold them, and nothing is reported.
/// </summary>
internal sealed class Worker
{
    [ThreadStatic]
    private static Worker? ofThisThread;

    private readonly List<FollowedHook> hooksWithSlab = [];
    private Slab?[] slabOfModule = [];
    private Visit? visit;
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
        var current = visit;
        if (current is null || current.Demand.HasEnded)
        {
            visit = null;
            HandOver(slab, hook);
        }
        else if (length > 0 && !current.Watches(slab, first))
        {
            current.Demand.Watch(current, new WatchedMethod(hook.Module, slab, first, length));
        }

        return slab.Address;
    }

    private void TakeUp(FollowedDemand? demand)
    {
        var last = visit;
        visit = null;
        last?.Demand.Pause(last);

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

    private void HandOver(Slab slab, FollowedHook hook)
    {
        // A thread that loads plug-ins again and again may never take up a demand, which would empty the list.
        if (hooksWithSlab.Count == hooksWithSlab.Capacity)
        {
            hooksWithSlab.RemoveAll(other => other.IsUnloaded);
        }

        hooksWithSlab.Add(hook);
        hook.Keep(slab.Address);
    }

    private Slab SlabIn(FollowedModule module)
    {
        if (module.Number >= slabOfModule.Length)
        {
            Array.Resize(ref slabOfModule, module.Number + 1);
        }

        return slabOfModule[module.Number] ??= module.Counters.TakeSlab();
    }
}
