using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Tests.Profiles;

namespace ProfileScaler.Tests.Flow;

/// <summary>Programs that are only a graph. The first method is the demand method.</summary>
internal static class BareGraphs
{
    /// <summary>Figure 4 of Bishop (2002). Decision A has no length of its own.</summary>
    public static MethodMap Figure4 { get; } =
        Method("Figure4", Node(0, 1, 2), Node(30), Node(20, 3, 4), Node(10), Node(10, 5, 6), Node(10), Node(90));

    public static Segment Node(double length, params int[] next) =>
        new() { Length = length, Edges = [.. next.Select(target => new Edge(target))] };

    public static Segment Calling(this Segment segment, params string[] methods) =>
        segment with
        {
            Calls = [.. methods.Select(method => new Call(method))],
        };

    public static MethodMap Method(string name, params Segment[] segments) => new(name, name, name, [.. segments]);

    public static SegmentTable Recorded(long demands, long[] counts, params MethodMap[] methods)
    {
        var map = new AssemblyMap("App", [methods[0] with { IsDemand = true }, .. methods[1..]]);
        return Recordings.Of(demands, new AssemblyCounts(new PackedMap(map), counts, demands)).Table();
    }
}
