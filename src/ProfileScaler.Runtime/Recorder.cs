using ProfileScaler.Runtime.Format;
using RegisterModule = System.Func<string, int, byte[], byte[], System.Func<long[]?, System.IntPtr>>;

namespace ProfileScaler.Runtime;

/// <summary>
/// The process's list of instrumented modules. The list only grows, and is linked from newest to oldest, so that the
/// host's threads need no lock to add to it or read it.
/// </summary>
internal static class Recorder
{
    internal const string TypeName = "ProfileScaler.Runtime.Recorder";

    private static ModuleCounters? newest;

    internal static ModuleCounters? Newest => Volatile.Read(ref newest);

    /// <summary>Registers a module, and returns the function that gives the calling thread its slab.</summary>
    public static Func<long[]?, IntPtr> Connect(string mapId, int segmentCount, byte[] map, byte[] derivations) =>
        Serving()(mapId, segmentCount, map, derivations);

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

            RegisterModule own = Register;
            AppDomain.CurrentDomain.SetData(Recording.RecorderKey, own);
            return own;
        }
    }

    private static Func<long[]?, IntPtr> Register(string mapId, int segmentCount, byte[] map, byte[] derivations)
    {
        while (true)
        {
            var head = Newest;
            for (var known = head; known is not null; known = known.Older)
            {
                // A module that is loaded again adds to its counts, so reloading a plug-in takes no more memory.
                if (known.MapId == mapId)
                {
                    return known.Rent;
                }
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

            return added.Rent;
        }
    }
}
