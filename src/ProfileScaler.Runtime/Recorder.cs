using ProfileScaler.Runtime.Format;
using ProfileScaler.Runtime.Reach;
using ProfileScaler.Runtime.Requests;
using RegisterModule = System.Func<string, int, byte[], byte[], System.Func<long[]?, System.IntPtr>>;

namespace ProfileScaler.Runtime;

/// <summary>
/// The process's list of instrumented modules. The list only grows, and is linked from newest to oldest, so that the
/// host's threads need no lock to add to it or read it.
/// </summary>
internal static class Recorder
{
    private static ModuleCounters? newest;

    private static int registrations;

    internal static ModuleCounters? Newest => Volatile.Read(ref newest);

    /// <summary>How many times hooks have registered.</summary>
    internal static int Registrations => Volatile.Read(ref registrations);

    /// <summary>Whether this copy of the recorder follows demands.</summary>
    internal static bool FollowsDemands { get; private set; }

    /// <summary>
    /// The <see cref="Register"/> method of the recorder that serves the process. Modules that start at the same
    /// moment may each have loaded a copy of this assembly, and the first copy to get here serves them all.
    /// </summary>
    internal static RegisterModule Serving()
    {
        // An interned string is a lock that all the copies see.
        lock (string.Intern(Recording.RecorderKey))
        {
            if (AppDomain.CurrentDomain.GetData(Recording.RecorderKey) is RegisterModule earlier)
            {
                return earlier;
            }

            // Hooks look for the offer to follow demands once, straight after they find the recorder.
            var perDemand = Environment.GetEnvironmentVariable(Recording.PerDemandVariable);
            FollowsDemands = !string.IsNullOrEmpty(perDemand) && Following.TryStart(perDemand);

            Action<byte[]> countRequests = RequestCounter.Start;
            AppDomain.CurrentDomain.SetData(Recording.RequestsKey, countRequests);

            RegisterModule own = Register;
            AppDomain.CurrentDomain.SetData(Recording.RecorderKey, own);
            return own;
        }
    }

    internal static ModuleCounters? Find(string mapId)
    {
        var known = Newest;
        while (known is not null && known.MapId != mapId)
        {
            known = known.Older;
        }

        return known;
    }

    /// <summary>Adds a module whose counters the recorder itself increments.</summary>
    internal static ModuleCounters Add(ModuleSnapshot module) =>
        Add(module.MapId, module.Counts.Length, module.Map, derivations: []);

    /// <summary>Registers a module, and returns the function that gives the calling thread its slab.</summary>
    private static Func<long[]?, IntPtr> Register(string mapId, int segmentCount, byte[] map, byte[] derivations)
    {
        Interlocked.Increment(ref registrations);
        return Add(mapId, segmentCount, map, derivations).Rent;
    }

    private static ModuleCounters Add(string mapId, int segmentCount, byte[] map, byte[] derivations)
    {
        while (true)
        {
            var head = Newest;

            // A module that is loaded again adds to its counts, so reloading a plug-in takes no more memory.
            var known = Find(mapId);
            if (known is not null)
            {
                return known;
            }

            var added = new ModuleCounters(mapId, segmentCount, map, derivations, head);
            var headWhenAdding = Interlocked.CompareExchange(ref newest, added, head);
            if (headWhenAdding != head)
            {
                // Another thread has added a module, which may be this very one.
                continue;
            }

            if (head is null)
            {
                SnapshotLoop.StartIfRecording();
            }

            return added;
        }
    }
}
