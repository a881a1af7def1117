using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles;

/// <summary>The counts of one build of one assembly.</summary>
/// <param name="Packed">The build's map. Its id tells this build from others.</param>
/// <param name="Counts">The executions of each segment, method by method in the order of the map.</param>
/// <param name="Demands">
/// The demands for which this build was instrumented, which may not be all of a profile's.
/// </param>
internal sealed record AssemblyCounts(PackedMap Packed, long[] Counts, long Demands)
{
    public AssemblyMap Map => Packed.Map;

    /// <summary>How many demands entered each segment, or null if that is not known.</summary>
    public ReachCounts? Reach { get; init; }

    /// <summary>
    /// The demands that its reach rests on. That of a table rests on all, however many they are said to be.
    /// </summary>
    public long FollowedDemands => Map.Imported ? Demands : Reach?.Demands ?? 0;

    /// <summary>The positions of the counts that are calls of demand methods.</summary>
    /// <remarks>A method's first segment runs exactly once for each call.</remarks>
    public HashSet<int> DemandEntries() =>
        [.. Methods().Where(each => each.Method.IsDemand).Select(each => each.Counts.Offset)];

    /// <summary>The ids of its segments, in the order of its counts.</summary>
    public string[] SegmentIds()
    {
        var ids =
            from method in Map.Methods
            from index in Enumerable.Range(0, method.Segments.Length)
            select Map.SegmentId(method, index);
        return [.. ids];
    }

    /// <summary>Each method, with the slice of <see cref="Counts"/> that belongs to its segments.</summary>
    public IEnumerable<(MethodMap Method, ArraySegment<long> Counts)> Methods()
    {
        var first = 0;
        foreach (var method in Map.Methods)
        {
            yield return (method, new ArraySegment<long>(Counts, first, method.Segments.Length));
            first += method.Segments.Length;
        }
    }
}
