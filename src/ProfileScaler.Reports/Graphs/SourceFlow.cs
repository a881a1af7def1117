using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Reports.Graphs;

/// <summary>A method's flow as its source reads, without a state machine's ways out and back in.</summary>
internal static class SourceFlow
{
    public static IEnumerable<Edge> Edges(Segment segment) =>
        segment.Edges.Where(edge => edge.Kind is not (EdgeKind.Dispatch or EdgeKind.Suspend)).Distinct();

    /// <summary>Code that nothing reaches stays, since its reader should see that it is dead.</summary>
    public static List<int> Segments(MethodMap method)
    {
        var machinery = Reached(method, segment => segment.Edges).Except(Reached(method, Edges));
        return [.. Enumerable.Range(0, method.Segments.Length).Except(machinery)];
    }

    private static HashSet<int> Reached(MethodMap method, Func<Segment, IEnumerable<Edge>> edges)
    {
        HashSet<int> reached = [0];
        for (var pending = new Stack<int>(reached); pending.TryPop(out var index); )
        {
            foreach (var edge in edges(method.Segments[index]))
            {
                if (reached.Add(edge.Target))
                {
                    pending.Push(edge.Target);
                }
            }
        }

        return reached;
    }
}
