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

    /// <summary>
    /// Stands in for <see cref="rent"/> when demands are followed. The recorder then decides when a thread keeps its
    /// slab, and is told of every method that the thread enters while it does not.
    /// </summary>
    private static Func<int, int, IntPtr>? enter;

    /// <summary>The first slab that nobody reads. It is set once it is known that nothing will be recorded.</summary>
    private static long* firstUnread;

    /// <summary>The calling thread's counters for one method.</summary>
    /// <param name="first">The number of the method's first counter.</param>
    /// <param name="length">How many counters it has.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static long* Counters(int first, int length)
    {
        var current = slab;
        if (current == null)
        {
            current = Attach(first, length);
        }

        return current + first;
    }

    /// <summary>A whole probe, for a method that keeps no counters in a local.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void Count(int first, int length, int segment) => Counters(first, length)[segment]++;

    /// <summary>Finds the slab of a thread that has none at hand.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long* Attach(int first, int length)
    {
        if (enter is not null)
        {
            return (long*)enter(first, length);
        }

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

        return slab != null ? slab : (long*)enter!(first, length);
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
            pin.Free();

            var follow = AppDomain.CurrentDomain.GetData(Recording.FollowKey);
            if (follow is not null && CanBeFollowed())
            {
                StartFollowing(follow);
            }
            else
            {
                rent = rentSlab;
            }

            CountRequestsIfAsked();
        }
        catch (Exception failure)
        {
            firstUnread = slab;
            RecorderLoader.WarnOnce(failure);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void StartFollowing(object follow)
    {
        // Without 'new', the compiler would cache the delegate in a nested type.
        var connect = (Func<string, byte[], Action<IntPtr>, Func<int, int, IntPtr>>)follow;
        enter = connect(MapId(), MethodStarts(), new Action<IntPtr>(KeepSlab));
        slab = null;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void CountRequestsIfAsked()
    {
        var settings = Requests();
        if (settings.Length > 0 && AppDomain.CurrentDomain.GetData(Recording.RequestsKey) is Action<byte[]> start)
        {
            start(settings);
        }
    }

    private static void KeepSlab(IntPtr address) => slab = (long*)address;

    /// <summary>Tells the process's recorder of this assembly, and loads the recorder if there is none yet.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Func<long[]?, IntPtr> Register()
    {
        var register = AppDomain.CurrentDomain.GetData(Recording.RecorderKey) ?? RecorderOnDisk.Start();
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

    // The instrumenter replaces the bodies of these seven.
    internal static bool CanBeFollowed() => throw new NotSupportedException();

    internal static int SegmentCount() => throw new NotSupportedException();

    internal static string MapId() => throw new NotSupportedException();

    internal static byte[] Map() => throw new NotSupportedException();

    internal static byte[] Derivations() => throw new NotSupportedException();

    /// <summary>The first counter of each method, as 32-bit numbers.</summary>
    internal static byte[] MethodStarts() => throw new NotSupportedException();

    /// <summary>The bytes of <see cref="RequestSettings"/>, or none if requests are not demands.</summary>
    internal static byte[] Requests() => throw new NotSupportedException();
}
