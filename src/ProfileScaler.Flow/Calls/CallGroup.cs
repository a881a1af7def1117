using ProfileScaler.Flow.Graphs;
using ProfileScaler.Flow.Limits;

namespace ProfileScaler.Flow.Calls;

/// <summary>
/// A strongly connected component of the call graph: either one node, or several that can all call each other.
/// </summary>
internal sealed class CallGroup(List<CallNode> members)
{
    public List<CallNode> Members => members;

    /// <summary>Whether it has several members, or one that calls itself.</summary>
    public bool IsRecursive => members.Count > 1 || members[0].Callees.Contains(members[0]);

    /// <summary>
    /// The most frames on the stack at once, where the outermost counts as 1. It is null unless the group is recursive.
    /// A depth that is not known is a bound with no value.
    /// </summary>
    public Bound? Depth { get; set; }

    /// <summary>
    /// For a recursive group, the members at which it is entered: by another group, a root or a demand.
    /// </summary>
    public List<CallNode> Entrances { get; } = [];

    /// <summary>The members whose calls count towards the depth.</summary>
    public List<CallNode> Frames => field ??= members.FindAll(member => member.IsFrame);

    /// <summary>
    /// The other members, callers first: the dispatchers and state machines through which one frame calls the next.
    /// They form no cycle of their own, since only a frame can start a state machine or enumeration.
    /// </summary>
    public List<CallNode> Connectors => field ??= FindConnectors();

    private List<CallNode> FindConnectors()
    {
        var connectors = members.FindAll(member => !member.IsFrame);
        return GraphSearch.TopologicalOrder(connectors, connector => connector.Callees);
    }
}
