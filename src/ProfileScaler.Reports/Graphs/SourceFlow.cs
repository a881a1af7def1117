using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Reports.Graphs;

/// <summary>
/// A method's flow as its source reads. The compiler turns an async method or an iterator into a state machine, which
/// leaves at each <c>await</c> or <c>yield</c> (a Suspend edge) and later jumps back in from its entry (a Dispatch
/// edge). The source shows neither, so this class hides them, and the segments that only they lead to.
/// </summary>
internal static class SourceFlow
{
    private const int EntrySegment = 0;

    /// <summary>The edges to show out of a segment.</summary>
    public static IEnumerable<Edge> Edges(Segment segment) =>
        segment.Edges.Where(edge => edge.Kind is not (EdgeKind.Dispatch or EdgeKind.Suspend)).Distinct();

    /// <summary>
    /// The indices of the segments to show. Code that nothing reaches stays, since a reader should see that it is dead.
    /// </summary>
    public static List<int> Segments(MethodMap method)
    {
        var reachedByAnyEdge = Reached(method, segment => segment.Edges);
        var reachedByShownEdges = Reached(method, Edges);
        var hidden = reachedByAnyEdge.Except(reachedByShownEdges);
        return [.. Enumerable.Range(0, method.Segments.Length).Except(hidden)];
    }

    private static HashSet<int> Reached(MethodMap method, Func<Segment, IEnumerable<Edge>> edgesOf)
    {
        HashSet<int> reached = [EntrySegment];
        var pending = new Stack<int>(reached);
        while (pending.Count > 0)
        {
            var segment = method.Segments[pending.Pop()];
            foreach (var edge in edgesOf(segment))
            {
                var isNew = reached.Add(edge.Target);
                if (isNew)
                {
                    pending.Push(edge.Target);
                }
            }
        }

        return reached;
    }
}
