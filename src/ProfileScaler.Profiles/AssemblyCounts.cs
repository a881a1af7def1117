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
