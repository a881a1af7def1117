using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Graphs;

/// <summary>
/// A method's control flow as its source reads, with its loops. Its nodes are the segments, by index, and after them
/// the headers that <see cref="LoopFinder"/> adds to loops with several ways in.
/// </summary>
/// <remarks>
/// A "back edge" leads from inside a loop to that loop's header, and so starts another trip. Every other edge is a
/// "forward edge", and those form no cycle.
/// </remarks>
internal sealed class FlowGraph
{
    /// <summary>The node at which each call of the method starts.</summary>
    public const int Entry = 0;

    private readonly ImmutableArray<Segment> segments;
    private readonly Dictionary<int, Loop> innermostLoopOf = [];

    public FlowGraph(MethodMap method)
    {
        segments = method.Segments;
        Successors = [.. segments.Select(SuccessorsInSource)];

        var reachable = GraphSearch.Reachable([Entry], node => Successors[node]);
        reachable.Sort();
        if (reachable.TrueForAll(LeadsOnlyToLaterNodes))
        {
            // Most methods never jump backwards. They have no loops, and the order of their IL will do.
            Order = reachable;
            return;
        }

        var finder = new LoopFinder(Successors);
        finder.Find(reachable);
        Loops = finder.Loops;
        innermostLoopOf = finder.InnermostLoopOf;

        var addedHeaders = Enumerable.Range(segments.Length, Successors.Count - segments.Length);
        Order = GraphSearch.TopologicalOrder([.. reachable, .. addedHeaders], ForwardSuccessors);
        FillInLoops();
    }

    /// <summary>Where each node can lead, by a branch or by an exception.</summary>
    public List<List<int>> Successors { get; }

    /// <summary>The nodes that the entry reaches, each before those that its forward edges lead to.</summary>
    public List<int> Order { get; }

    /// <summary>The loops, each before those inside it.</summary>
    public List<Loop> Loops { get; } = [];

    /// <summary>Each node's immediate dominator: the nearest node that lies on every path to it.</summary>
    public int[] Dominator => field ??= Dominators.Of(Successors.Count, Order, ForwardSuccessors);

    /// <summary>For each node, the nodes that have a forward edge to it.</summary>
    public ILookup<int, int> ForwardPredecessors => field ??= GraphSearch.Predecessors(Order, ForwardSuccessors);

    /// <summary>Whether a node is a segment, and not an added header.</summary>
    public bool IsSegment(int node) => node < segments.Length;

    /// <summary>The innermost loop that holds a node, if any.</summary>
    public Loop? LoopOf(int node) => innermostLoopOf.GetValueOrDefault(node);

    /// <summary>The loops that hold a node, innermost first.</summary>
    public IEnumerable<Loop> LoopsAround(int node) => LoopOf(node)?.SelfAndOuterLoops() ?? [];

    /// <summary>Whether a node lies in a loop, or in a loop inside that.</summary>
    public bool Contains(Loop loop, int node) => loop.Encloses(LoopOf(node));

    public bool IsLoopHeader(int node) => LoopOf(node)?.Header == node;

    /// <summary>For a back edge, the loop of which it starts another trip. For a forward edge, null.</summary>
    public Loop? LoopRepeatedBy(int from, int to)
    {
        var loop = LoopOf(to);
        var isBackEdge = loop is not null && loop.Header == to && Contains(loop, from);
        return isBackEdge ? loop : null;
    }

    /// <summary>The segments that a segment leads to when nothing throws. Added headers play no part in it.</summary>
    public IEnumerable<int> Branches(int segment)
    {
        var edges = segments[segment].Edges.Where(edge => edge.Kind is EdgeKind.Normal or EdgeKind.Resume);
        return edges.Select(edge => edge.Target).Distinct();
    }

    /// <summary>
    /// The nodes that an exception in a segment can lead to. An edge to one of a loop's several ways in is sent to the
    /// added header instead, and keeps no kind. So any added header that follows the segment might stand for a handler.
    /// </summary>
    public List<int> HandlersOf(int segment)
    {
        var edges = segments[segment].Edges.Where(edge => edge.Kind == EdgeKind.Exception);
        var handlers = edges.Select(edge => edge.Target).ToList();
        return handlers.Count == 0
            ? []
            : Successors[segment].FindAll(next => handlers.Contains(next) || !IsSegment(next));
    }

    /// <summary>
    /// A state machine's ways out at an <c>await</c> or <c>yield</c>, and back in, are left out. An edge of the kind
    /// <see cref="EdgeKind.Resume"/> stands for both.
    /// </summary>
    private static List<int> SuccessorsInSource(Segment segment)
    {
        var edges = segment.Edges.Where(edge => edge.Kind is not (EdgeKind.Suspend or EdgeKind.Dispatch));
        return edges.Select(edge => edge.Target).Distinct().ToList();
    }

    private bool LeadsOnlyToLaterNodes(int node) => Successors[node].TrueForAll(next => next > node);

    private IEnumerable<int> ForwardSuccessors(int node) =>
        Successors[node].Where(next => LoopRepeatedBy(node, next) is null);

    /// <summary>Gives each loop its nodes, and then its test.</summary>
    private void FillInLoops()
    {
        foreach (var node in Order)
        {
            foreach (var loop in LoopsAround(node))
            {
                loop.Nodes.Add(node);
            }
        }

        foreach (var loop in Loops)
        {
            loop.Test.UnionWith(LoopTestFinder.TestOf(loop, this, segments));
        }
    }
}
