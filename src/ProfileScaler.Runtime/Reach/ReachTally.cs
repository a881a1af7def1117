using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime.Reach;

/// <summary>
/// The process's totals over the followed demands that have ended. Its lock is never held during file work.
/// </summary>
internal static class ReachTally
{
    /// <summary>A task that never ends must not leak, so no more than this many open demands are listed.</summary>
    private const int MostOpen = 65_536;

    private static readonly object Gate = new();
    private static readonly HashSet<FollowedDemand> OpenDemands = [];
    private static readonly RareDemands Kept = new();
    private static long ended;

    public static void Open(FollowedDemand demand)
    {
        lock (Gate)
        {
            // A demand that is dropped from the list is still added if its task ends.
            if (OpenDemands.Count == MostOpen)
            {
                OpenDemands.Clear();
            }

            OpenDemands.Add(demand);
        }
    }

    public static void Close(FollowedDemand demand) => demand.End(footprint => Add(demand, footprint));

    /// <summary>The totals so far, or null if they cannot be trusted.</summary>
    /// <param name="processIsEnding">Whether the demands that are still open end now, with their process.</param>
    public static ReachSnapshot? Snapshot(bool processIsEnding)
    {
        if (processIsEnding)
        {
            CloseAll();
        }

        if (Following.HasFailed || !FollowedModules.AreAll)
        {
            return null;
        }

        lock (Gate)
        {
            var modules = new List<ModuleReach>();
            foreach (var module in FollowedModules.Current())
            {
                modules.Add(new ModuleReach(module.Counters.MapId, (long[])module.Reach.Clone(), module.Executions));
            }

            return new ReachSnapshot(Following.Period, ended, modules, Kept.ToList());
        }
    }

    private static void CloseAll()
    {
        List<FollowedDemand> open;
        lock (Gate)
        {
            open = [.. OpenDemands];
        }

        open.ForEach(Close);
    }

    private static void Add(FollowedDemand demand, Footprint footprint)
    {
        var sets = footprint.ToSets();
        lock (Gate)
        {
            OpenDemands.Remove(demand);
            ended++;

            var leastReach = long.MaxValue;
            foreach (var inModule in footprint.Modules)
            {
                var module = inModule.Module;
                module.Executions += inModule.Executions;
                foreach (var segment in inModule.Segments)
                {
                    module.Reach[segment]++;
                    leastReach = Math.Min(leastReach, module.Reach[segment]);
                }
            }

            Kept.Offer(new EndedDemand(ended, demand.Ordinal, demand.TraceId, sets), leastReach);
        }
    }
}
