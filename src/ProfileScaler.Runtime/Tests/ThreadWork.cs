using System.Runtime.CompilerServices;

namespace ProfileScaler.Runtime.Tests;

/// <summary>
/// Which call a thread is working for, and since when. Tests can run side by side, and this tells whose work a thread's
/// counts are. Time is measured in readings: the journal reads all the counters once for each of its entries.
/// </summary>
internal sealed class ThreadWork
{
    private static readonly ConditionalWeakTable<Thread, ThreadWork> OfThreads = new();
    private static long readingsBegun;

    [ThreadStatic]
    private static ThreadWork? ofThisThread;

    private long call;
    private long readingsBegunAtSwitch;

    /// <summary>Notes that a reading begins, and returns its number, from 1.</summary>
    public static long BeginReading() => Interlocked.Increment(ref readingsBegun);

    /// <summary>Notes that the calling thread now works for another call, or for none.</summary>
    public static void Switch(long? call)
    {
        try
        {
            ofThisThread ??= OfThreads.GetOrCreateValue(Thread.CurrentThread);

            // The time is written first, so that a reader who sees the new call sees the new time too.
            Volatile.Write(ref ofThisThread.readingsBegunAtSwitch, Volatile.Read(ref readingsBegun));
            Volatile.Write(ref ofThisThread.call, call ?? 0);
        }
        catch (Exception)
        {
            // An exception here would end the process. A thread with no entry is taken to work for any call.
        }
    }

    /// <summary>
    /// Notes that the calling thread has counted nothing between the last reading and its last switch. All that it
    /// counts next is then for its present call.
    /// </summary>
    public static void Settle()
    {
        if (ofThisThread is not null)
        {
            Volatile.Write(ref ofThisThread.readingsBegunAtSwitch, 0);
        }
    }

    /// <summary>
    /// The call that a thread has worked for ever since before a reading began, or 0 if there is none.
    /// </summary>
    public static long SoleCallSince(Thread? thread, long reading)
    {
        if (thread is null || !OfThreads.TryGetValue(thread, out var work))
        {
            return 0;
        }

        var call = Volatile.Read(ref work.call);
        return Volatile.Read(ref work.readingsBegunAtSwitch) < reading ? call : 0;
    }
}
