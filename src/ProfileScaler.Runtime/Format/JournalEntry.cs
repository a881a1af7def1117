namespace ProfileScaler.Runtime.Format;

/// <summary>What a method that a test runner calls is for.</summary>
internal enum CallRole
{
    Test,

    /// <summary>It prepares an object for its next test.</summary>
    SetUp,

    /// <summary>It cleans up after an object's last test.</summary>
    TearDown,
}

internal enum CallEvent
{
    Began,
    Returned,

    /// <summary>The method threw, or the task that it returned failed. Most frameworks skip a test so too.</summary>
    Threw,
}

/// <summary>One call that a test runner made.</summary>
/// <param name="id">Its number in the process, from 1.</param>
/// <param name="role">What the method is for.</param>
/// <param name="instance">The number of the object that it was called on, or 0 for a static method.</param>
/// <param name="method">The method's own name.</param>
/// <param name="name">The class, the method and the arguments.</param>
internal sealed class RunnerCall(long id, CallRole role, long instance, string method, string name)
{
    public long Id => id;

    public CallRole Role => role;

    public long Instance => instance;

    public string Method => method;

    public string Name => name;
}

/// <summary>The start or end of a call, with what its whole process has counted since the entry before.</summary>
internal sealed class JournalEntry(RunnerCall call, CallEvent happened, long utcTicks, List<SlabGrowth> growth)
{
    public RunnerCall Call => call;

    public CallEvent Happened => happened;

    public long UtcTicks => utcTicks;

    public List<SlabGrowth> Growth => growth;

    /// <summary>At the end of a test, the segments that it entered.</summary>
    public List<SegmentSet> Entered { get; set; } = [];
}

/// <summary>The counters of one thread in one module that grew between two entries, and by how much.</summary>
internal sealed class SlabGrowth(string mapId, long soleCall, long[] indices, long[] counts)
{
    public string MapId => mapId;

    /// <summary>The call that the thread worked for during all that time, or 0 if there was no single one.</summary>
    public long SoleCall => soleCall;

    public long[] Indices => indices;

    public long[] Counts => counts;
}
