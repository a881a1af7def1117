using ProfileScaler.Flow.Graphs;

namespace ProfileScaler.Flow.Rates;

/// <summary>
/// The paths that <see cref="RoutineNetwork"/> is adding: a full trip of one loop, or those through the whole method.
/// </summary>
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

    /// <summary>Another region of the same nodes, which has the claim on the length of those that it runs.</summary>
    public Region? Claimant { get; init; }

    /// <summary>The network node for the paths from a node to the region's end, or Absent if none exist.</summary>
    public int PathsFrom(int node) => pathsFrom.GetValueOrDefault(node, RateNetwork.Absent);

    public void SetPathsFrom(int node, int networkNode) => pathsFrom[node] = networkNode;
}
