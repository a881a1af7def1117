using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ProfileScaler.Runtime;

/// <summary>
/// The template of the one type that is added to each instrumented assembly. It may use core-library types only,
/// and has no static constructor, so it is ready before any module initialiser and costs the JIT no check.
/// </summary>
internal static unsafe class ModuleHook
{
    // An unmanaged thread static is the one kind that the JIT reads straight from thread-local storage.
    [ThreadStatic]
    private static long* slab;

    private static Func<long[]?, IntPtr>? rent;

    // Where probes write if the recorder cannot start.
    private static long* discard;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static long* Slab()
    {
        var current = slab;
        return current != null ? current : Attach();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long* Attach()
    {
        if (rent is { } connected)
        {
            return slab = (long*)connected(null);
        }

        if (discard != null)
        {
            return slab = discard;
        }

        // Loading the recorder can call back into instrumented code (an AssemblyLoad handler), which counts here.
        var early = new long[SegmentCount()];
        var pin = GCHandle.Alloc(early, GCHandleType.Pinned);
        slab = (long*)pin.AddrOfPinnedObject();
        try
        {
            var rentSlab = Connect();
            slab = (long*)rentSlab(early);
            rent = rentSlab;
            pin.Free();
        }
        catch (Exception)
        {
            discard = slab;
        }

        return slab;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Func<long[]?, IntPtr> Connect()
    {
        // Loading from bytes needs no deps.json entry, and keeps the recorder out of collectible load contexts.
        var connect = AppDomain.CurrentDomain.GetData(Recorder.SharedKey)
            ?? Delegate.CreateDelegate(
                typeof(Func<string, int, byte[], byte[], Func<long[]?, IntPtr>>),
                Assembly.Load(RuntimeImage()).GetType(Recorder.TypeName),
                nameof(Recorder.Connect)
            );
        return ((Func<string, int, byte[], byte[], Func<long[]?, IntPtr>>)connect)(
            MapId(),
            SegmentCount(),
            Map(),
            Derivations()
        );
    }

    // The instrumenter replaces the bodies of these five.
    private static int SegmentCount() => throw new NotSupportedException();

    private static string MapId() => throw new NotSupportedException();

    private static byte[] Map() => throw new NotSupportedException();

    private static byte[] Derivations() => throw new NotSupportedException();

    private static byte[] RuntimeImage() => throw new NotSupportedException();
}
