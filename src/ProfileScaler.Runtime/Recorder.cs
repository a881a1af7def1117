namespace ProfileScaler.Runtime;

/// <summary>The process's list of instrumented modules. Host threads take no lock here once the recorder is chosen.</summary>
internal static class Recorder
{
    internal const string TypeName = "ProfileScaler.Runtime.Recorder";

    /// <summary>The AppDomain data key under which the first copy of this assembly offers itself to the others.</summary>
    internal const string SharedKey = "ProfileScaler.Recorder.1";

    private static ModuleCounters? newest;

    internal static ModuleCounters? Newest => Volatile.Read(ref newest);

    /// <summary>Returns the function that gives the calling thread its slab for this module.</summary>
    public static Func<long[]?, IntPtr> Connect(string mapId, int segmentCount, byte[] map, byte[] derivations) =>
        Shared()(mapId, segmentCount, map, derivations);

    /// <summary>The <see cref="Register"/> of the copy of this assembly that serves the process.</summary>
    internal static Func<string, int, byte[], byte[], Func<long[]?, IntPtr>> Shared()
    {
        // Two modules that start at once each load a copy of this assembly. An interned string is a lock that both see.
        Func<string, int, byte[], byte[], Func<long[]?, IntPtr>>? register;
        lock (string.Intern(SharedKey))
        {
            register =
                AppDomain.CurrentDomain.GetData(SharedKey) as Func<string, int, byte[], byte[], Func<long[]?, IntPtr>>;
            if (register is null)
            {
                AppDomain.CurrentDomain.SetData(SharedKey, register = Register);
            }
        }

        return register;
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
            if (Interlocked.CompareExchange(ref newest, added, head) == head)
            {
                if (head is null)
                {
                    SnapshotLoop.StartIfRecording();
                }

                return added.Rent;
            }
        }
    }
}
