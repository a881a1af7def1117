using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Graphs;

/// <summary>
/// Finds a loop's test: the nodes that can run once more than its body. C# compiles loops to these shapes:
/// <code>
/// for, foreach and while:         do:
///           goto header           header: ...body...
///   body:   ...                           if (condition) goto header
///   header: if (condition) goto body
/// </code>
/// The first has its header after its body, and the test runs from there to the end. The second has no test.
/// </summary>
/// <remarks>
/// A node of the test is allowed one more run than the loop's bound, so a test that is too large errs high. In any
/// other shape, all that might belong to the test is therefore taken to. The method is the project's own.
/// </remarks>
internal static class LoopTestFinder
{
    public static List<int> TestOf(Loop loop, FlowGraph graph, ImmutableArray<Segment> segments)
    {
        // A header that is no segment was added to a loop with several ways in, where any node might be the test.
        if (!graph.IsSegment(loop.Header))
        {
            return loop.Nodes;
        }

        var predecessors = GraphSearch.Predecessors(loop.Nodes, node => graph.Successors[node]);

        // Segments are numbered in the order of their IL.
        var headerComesAfterBody = loop.Nodes.Min() < loop.Header;
        if (headerComesAfterBody)
        {
            var fromHeaderOn = loop.Nodes.Where(node => node >= loop.Header && graph.IsSegment(node));
            return WithAllThatLeadsTo(fromHeaderOn, loop, predecessors);
        }

        // An optimised 'while (Next()) { }' has the shape of a 'do' loop, but its one statement is its condition.
        if (CountStatements(loop, graph, segments) == 1)
        {
            return loop.Nodes;
        }

        // This takes in 'while (true) { ...; if (done) break; }', whose last trip starts the body as any other does.
        var decidesAtEndOfTrip = predecessors[loop.Header].All(node => BranchesOut(node, loop, graph));
        if (decidesAtEndOfTrip)
        {
            return [];
        }

        var exits = loop.Nodes.Where(node => BranchesOut(node, loop, graph));
        return WithAllThatLeadsTo(exits, loop, predecessors);
    }

    private static int CountStatements(Loop loop, FlowGraph graph, ImmutableArray<Segment> segments)
    {
        var parts = loop.Nodes.Where(graph.IsSegment).SelectMany(node => segments[node].Statements);
        return parts.Count(part => part.Role == StatementRole.Start);
    }

    /// <summary>Whether a node can leave the loop without an exception.</summary>
    private static bool BranchesOut(int node, Loop loop, FlowGraph graph) =>
        graph.IsSegment(node) && graph.Branches(node).Any(next => !graph.Contains(loop, next));

    /// <summary>Some nodes of a loop, and all that can run on the way to them from its header.</summary>
    private static List<int> WithAllThatLeadsTo(IEnumerable<int> nodes, Loop loop, ILookup<int, int> predecessors)
    {
        IEnumerable<int> PredecessorsInSameTrip(int node) => node == loop.Header ? [] : predecessors[node];

        return GraphSearch.Reachable(nodes, PredecessorsInSameTrip);
    }
}
