using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Graphs;

/// <summary>
/// A method's control flow as its source reads. Its nodes are the segments, by index, and after them the headers
/// added to loops that have several ways in.
/// </summary>
internal sealed class FlowGraph
{
    private readonly ImmutableArray<Segment> segments;
    private readonly Dictionary<int, Loop> innermost = [];

    public FlowGraph(MethodMap method)
    {
        segments = method.Segments;
        Successors =
        [
            .. segments.Select(segment =>
                segment
                    .Edges.Where(edge => edge.Kind is not (EdgeKind.Suspend or EdgeKind.Dispatch))
                    .Select(edge => edge.Target)
                    .Distinct()
                    .ToList()
            ),
        ];
        Order = GraphSearch.Reachable([0], node => Successors[node]);
        Order.Sort();
        if (Order.TrueForAll(node => Successors[node].TrueForAll(next => next > node)))
        {
            return;
        }

        var finder = new LoopFinder(Successors);
        finder.Find(Order);
        (Loops, innermost) = (finder.Loops, finder.Innermost);
        Order =
        [
            .. GraphSearch
                .Components(
                    [.. Order, .. Enumerable.Range(segments.Length, Successors.Count - segments.Length)],
                    Forward
                )
                .Select(single => single[0]),
        ];
        foreach (var node in Order)
        {
            foreach (var loop in LoopsAround(node))
            {
                loop.Nodes.Add(node);
            }
        }

        Loops.ForEach(loop => loop.Test.UnionWith(TestOf(loop)));
    }

    public List<List<int>> Successors { get; }

    /// <summary>The nodes that the entry reaches, each before its successors but for back edges.</summary>
    public List<int> Order { get; }

    /// <summary>Outer loops first.</summary>
    public List<Loop> Loops { get; } = [];

    /// <summary>Each node's immediate dominator.</summary>
    public int[] Dominator => field ??= Dominators.Of(Successors.Count, Order, Forward);

    public ILookup<int, int> ForwardPredecessors =>
        field ??= Order
            .SelectMany(Forward, (node, next) => (node, next))
            .ToLookup(edge => edge.next, edge => edge.node);

    public bool IsSegment(int node) => node < segments.Length;

    public Loop? LoopOf(int node) => innermost.GetValueOrDefault(node);

    public IEnumerable<Loop> LoopsAround(int node) => LoopOf(node)?.AndOuter() ?? [];

    public bool Contains(Loop loop, int node) => loop.Encloses(LoopOf(node));

    /// <summary>The loop of which an edge starts another trip, if any.</summary>
    public Loop? RepeatedBy(int from, int to) =>
        LoopOf(to) is { } loop && loop.Header == to && Contains(loop, from) ? loop : null;

    public IEnumerable<int> Forward(int node) => Successors[node].Where(next => RepeatedBy(node, next) is null);

    /// <summary>Where a segment leads when nothing throws.</summary>
    public IEnumerable<int> Branches(int segment) =>
        segments[segment]
            .Edges.Where(edge => edge.Kind is EdgeKind.Normal or EdgeKind.Resume)
            .Select(edge => edge.Target)
            .Distinct();

    private List<int> TestOf(Loop loop)
    {
        if (!IsSegment(loop.Header))
        {
            return loop.Nodes;
        }

        // Whatever can run on the way to a test is part of it.
        var predecessors = loop
            .Nodes.SelectMany(node => Successors[node], (node, next) => (node, next))
            .ToLookup(edge => edge.next, edge => edge.node);
        List<int> LeadingTo(IEnumerable<int> nodes) =>
            GraphSearch.Reachable(nodes, node => node == loop.Header ? [] : predecessors[node]);

        // C# puts the test of 'for', 'foreach' and 'while' after the body, and enters there.
        if (loop.Nodes.Min() < loop.Header)
        {
            return LeadingTo(loop.Nodes.Where(node => node >= loop.Header && IsSegment(node)));
        }

        // A 'do' loop decides at the end of a trip. In any other shape, whatever can lead out may be the test.
        bool Exits(int node) => IsSegment(node) && Branches(node).Any(next => !Contains(loop, next));
        return predecessors[loop.Header].All(Exits) ? [] : LeadingTo(loop.Nodes.Where(Exits));
    }
}
