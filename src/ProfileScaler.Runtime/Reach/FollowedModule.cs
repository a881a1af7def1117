namespace ProfileScaler.Runtime.Reach;

/// <summary>One module, with what the followed demands have done in it. <see cref="ReachTally"/> guards that.</summary>
/// <param name="counters">The module's slabs.</param>
/// <param name="number">Its place among the followed modules, from 0.</param>
/// <param name="methodStarts">The first counter of each of its methods, in ascending order.</param>
internal sealed class FollowedModule(ModuleCounters counters, int number, int[] methodStarts)
{
    public ModuleCounters Counters => counters;

    public int Number => number;

    /// <summary>For each segment, the counter that grows when it runs. That is its own, unless it is derived.</summary>
    public int[] ProbeOf { get; } = counters.ProbeOfEachSegment();

    /// <summary>For each segment, the ended demands that entered it.</summary>
    public long[] Reach { get; } = new long[counters.SegmentCount];

    /// <summary>The executions of all its segments within ended demands.</summary>
    public long Executions { get; set; }

    /// <summary>The position in the module of the method that has a given counter.</summary>
    public int MethodWith(int counter)
    {
        // For a number that it does not find, the search gives the complement of the next higher one's position.
        var found = Array.BinarySearch(methodStarts, counter);
        return found >= 0 ? found : ~found - 1;
    }

    /// <summary>A method's first counter. The method after the last one starts at the end of the counters.</summary>
    public int StartOf(int method) => method < methodStarts.Length ? methodStarts[method] : counters.SegmentCount;
}
