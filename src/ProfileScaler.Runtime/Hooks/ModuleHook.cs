using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime.Hooks;

/// <summary>
/// What the probes of a counted assembly call. It gives each thread its slab, and starts the recorder when one is
/// wanted. It never throws: if nothing is recording, the probes write to memory that nobody reads.
/// </summary>
/// <remarks>
/// The classes in this folder are templates. The instrumenter copies their members into an assembly's global type,
/// which <c>GetTypes()</c> does not list. So they have no lambdas, nested types or field initialisers, and use only
/// types of System.Runtime, which every program has loaded already.
/// </remarks>
internal static unsafe class ModuleHook
{
    /// <summary>Threads are spread over this many unread slabs, so that they seldom share a cache line.</summary>
    private const int UnreadSlabs = 64;

    // An unmanaged thread static is the one kind that the JIT reads straight from thread-local storage.
    [ThreadStatic]
    private static long* slab;

    /// <summary>The recorder's function that gives the calling thread a slab. Null while there is none.</summary>
    private static Func<long[]?, IntPtr>? rent;

    /// <summary>The first slab that nobody reads. It is set once it is known that nothing will be recorded.</summary>
    private static long* firstUnread;

    /// <summary>The calling thread's counters for this assembly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static long* Slab()
    {
        var current = slab;
        return current != null ? current : Attach();
    }

    /// <summary>A whole probe, for a method that keeps no slab in a local.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void Count(int counter) => Slab()[counter]++;

    /// <summary>Finds a slab for a thread that has just entered the assembly for the first time.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long* Attach()
    {
        if (rent is not null)
        {
            slab = (long*)rent(null);
        }
        else if (firstUnread == null && RecorderLoader.IsWanted())
        {
            StartRecording();
        }
        else
        {
            UseUnreadSlab();
        }

        return slab;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void StartRecording()
    {
        // Loading the recorder can run instrumented code, such as an AssemblyLoad handler, which must count somewhere.
        var early = new long[SegmentCount()];
        var pin = GCHandle.Alloc(early, GCHandleType.Pinned);
        slab = (long*)pin.AddrOfPinnedObject();
        try
        {
            var rentSlab = Register();
            slab = (long*)rentSlab(early);
            rent = rentSlab;
            pin.Free();
        }
        catch (Exception failure)
        {
            firstUnread = slab;
            RecorderLoader.WarnOnce(failure);
        }
    }

    /// <summary>Tells the process's recorder of this assembly, and loads the recorder if there is none yet.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Func<long[]?, IntPtr> Register()
    {
        var register = AppDomain.CurrentDomain.GetData(Recording.RecorderKey)
            ?? Delegate.CreateDelegate(
                typeof(Func<string, int, byte[], byte[], Func<long[]?, IntPtr>>),
                RecorderLoader.Load().GetType(Recorder.TypeName, throwOnError: true),
                nameof(Recorder.Connect)
            );
        var registerModule = (Func<string, int, byte[], byte[], Func<long[]?, IntPtr>>)register;
        return registerModule(MapId(), SegmentCount(), Map(), Derivations());
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void UseUnreadSlab()
    {
        try
        {
            // These slabs are never freed. The AppDomain holds them, so that a plug-in that is reloaded takes no more.
            var key = "ProfileScaler.Unread." + MapId();
            var slabs = AppDomain.CurrentDomain.GetData(key) as IntPtr[] ?? new IntPtr[UnreadSlabs];
            AppDomain.CurrentDomain.SetData(key, slabs);

            var index = Environment.CurrentManagedThreadId % UnreadSlabs;
            if (slabs[index] == IntPtr.Zero)
            {
                slabs[index] = GCHandle.Alloc(new long[SegmentCount()], GCHandleType.Pinned).AddrOfPinnedObject();
            }

            slab = (long*)slabs[index];
            if (firstUnread == null)
            {
                firstUnread = slab;
            }
        }
        catch (OutOfMemoryException) when (firstUnread != null)
        {
            slab = firstUnread;
        }
    }

    // The instrumenter replaces the bodies of these four.
    internal static int SegmentCount() => throw new NotSupportedException();

    internal static string MapId() => throw new NotSupportedException();

    internal static byte[] Map() => throw new NotSupportedException();

    internal static byte[] Derivations() => throw new NotSupportedException();
}
