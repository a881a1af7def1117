using ProfileScaler.Flow.Graphs;

namespace ProfileScaler.Flow.Rates;

/// <summary>
/// A set of paths through one method's flow graph, as <see cref="RoutineNetwork"/> adds them to a network. It is either
/// a full trip of one loop, from its header round to the header again, or the paths through the whole method.
/// </summary>
/// <remarks>
/// This only keeps the work in progress. Paths are built from the last node to the first, so the paths from a node are
/// set before any node that leads to it asks for them. A "node" is one of the flow graph, and a "network node" one of
/// the network. A full trip ends only at its own header, so for a loop both <c>EndsByReturn</c> and <c>EndsByThrow</c>
/// are false.
/// </remarks>
/// <param name="loop">The loop, or null for the whole method.</param>
/// <param name="nodes">Its nodes, each before its successors but for back edges. Paths start at the first.</param>
internal sealed class Region(Loop? loop, List<int> nodes)
{
    private readonly Dictionary<int, int> pathsFrom = [];

    public Loop? Loop => loop;

    public List<int> Nodes => nodes;

    public bool IsWholeMethod => loop is null;

    /// <summary>Whether a path can end by returning from the method.</summary>
    public bool EndsByReturn { get; init; }

    /// <summary>Whether a path can end by an exception that leaves the method.</summary>
    public bool EndsByThrow { get; init; }

    /// <summary>
    /// A region of the same nodes that was added earlier, or null if there is none. A method's returning paths are the
    /// claimant of its throwing paths. The dominance rule must count a segment's length once, so a segment that both
    /// run counts there.
    /// </summary>
    public Region? Claimant { get; init; }

    /// <summary>
    /// The network node for the paths from a node to the region's end. It is Absent if there are none, as for a node
    /// that is outside the region or cannot run.
    /// </summary>
    public int PathsFrom(int node) => pathsFrom.GetValueOrDefault(node, RateNetwork.Absent);

    public void SetPathsFrom(int node, int networkNode) => pathsFrom[node] = networkNode;
}
