namespace ProfileScaler.Runtime.Reach;

/// <summary>One module, with what the followed demands have done in it. <see cref="ReachTally"/> guards that.</summary>
/// <param name="counters">The module's slabs.</param>
/// <param name="number">Its place among the followed modules, from 0.</param>
internal sealed class FollowedModule(ModuleCounters counters, int number)
{
    public ModuleCounters Counters => counters;

    public int Number => number;

    /// <summary>For each segment, the counter that grows when it runs. That is its own, unless it is derived.</summary>
    public int[] ProbeOf { get; } = counters.ProbeOfEachSegment();

    /// <summary>For each segment, the ended demands that entered it.</summary>
    public long[] Reach { get; } = new long[counters.SegmentCount];

    /// <summary>The executions of all its segments within ended demands.</summary>
    public long Executions { get; set; }
}
