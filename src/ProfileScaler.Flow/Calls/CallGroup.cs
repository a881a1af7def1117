using ProfileScaler.Flow.Graphs;
using ProfileScaler.Flow.Limits;

namespace ProfileScaler.Flow.Calls;

/// <summary>One node of the call graph, or several that can call each other.</summary>
internal sealed class CallGroup(List<CallNode> members)
{
    public List<CallNode> Members => members;

    public bool IsRecursive => members is not [var only] || only.Calls.Exists(call => call.Target == only);

    /// <summary>For a recursive group: the most calls of its methods on the stack at once.</summary>
    public Bound? Depth { get; set; }

    /// <summary>The members that calls from outside the group reach.</summary>
    public List<CallNode> Entrances { get; } = [];

    public List<CallNode> Frames => field ??= members.FindAll(member => member.IsFrame);

    /// <summary>The dispatchers and state machines between its frames, callers first. They form no cycle of their own.</summary>
    public List<CallNode> Links =>
        field ??= [
            .. GraphSearch
                .Components(members.FindAll(member => !member.IsFrame), member =>
                    member.Calls.Select(call => call.Target)
                )
                .SelectMany(single => single),
        ];
}
