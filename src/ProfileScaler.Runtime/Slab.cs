using System.Runtime.InteropServices;

namespace ProfileScaler.Runtime;

/// <summary>
/// A counter for each segment, written by one thread at a time. It is never freed or cleared: when its thread
/// ends, the next new thread counts on from there.
/// </summary>
internal sealed unsafe class Slab
{
    // This many unused counters at each end keep two threads' counters off one cache line.
    private const int Padding = 128 / sizeof(long);

    private readonly long* counters;
    private readonly int length;

    // The reference is weak, since the object of a thread that has ended can hold the host's data.
    private WeakReference? owner;
    private int owners;

    public Slab(int length, Slab? older)
    {
        this.length = length;
        Older = older;
        counters = (long*)Marshal.AllocHGlobal((length + (2 * Padding)) * sizeof(long)) + Padding;
        for (var i = 0; i < length; i++)
        {
            counters[i] = 0;
        }
    }

    public Slab? Older { get; set; }

    public IntPtr Address => (IntPtr)counters;

    /// <summary>The thread that counts here, or that last did. Null if it is no longer known.</summary>
    public Thread? Owner => Volatile.Read(ref owner)?.Target as Thread;

    /// <summary>How many threads have had this slab, one after another.</summary>
    public int Owners => Volatile.Read(ref owners);

    /// <summary>
    /// For each method, at its first counter, the id of the last visit to watch it. The owner uses this when demands
    /// are followed. So does a thread that ends the owner's demand, and the owner starts no other visit meanwhile.
    /// </summary>
    public long[] Watchers => field ??= new long[length];

    public long this[int counter] => Volatile.Read(ref counters[counter]);

    /// <summary>Gives the slab to a thread, unless another live thread has it.</summary>
    public bool TryTake(WeakReference thread)
    {
        var current = Volatile.Read(ref owner);
        if (current?.Target is Thread { IsAlive: true } liveOwner)
        {
            return liveOwner == thread.Target;
        }

        if (Interlocked.CompareExchange(ref owner, thread, current) != current)
        {
            return false;
        }

        Interlocked.Increment(ref owners);
        return true;
    }

    public void Add(long[] counts)
    {
        for (var i = 0; i < length; i++)
        {
            counters[i] += counts[i];
        }
    }

    public void AddTo(long[] totals)
    {
        for (var i = 0; i < length; i++)
        {
            totals[i] += Volatile.Read(ref counters[i]);
        }
    }

    public void CopyTo(long[] counts) => Marshal.Copy(Address, counts, 0, length);

    /// <summary>
    /// The first counter from a given one on that is higher than in an earlier reading, or else the slab's length.
    /// </summary>
    public int NextGrown(long[] earlier, int start)
    {
        var next = start;
        while (next < length && this[next] <= earlier[next])
        {
            next++;
        }

        return next;
    }

    /// <summary>Lists the counters that are higher than in an earlier reading, and brings that up to date.</summary>
    public void ReadGrowth(long[] earlier, List<long> indices, List<long> growth)
    {
        for (var i = NextGrown(earlier, start: 0); i < length; i = NextGrown(earlier, start: i + 1))
        {
            var count = this[i];
            indices.Add(i);
            growth.Add(count - earlier[i]);
            earlier[i] = count;
        }
    }
}
