using ProfileScaler.Flow.Calls;

namespace ProfileScaler.Flow.Rates;

/// <summary>
/// Adds the nodes of the call graph to a network, and keeps the link by which each is called. A callee must be added
/// before its callers.
/// </summary>
internal sealed class CallNetwork(RateNetwork network, ProgramModel program)
{
    // This is so small that it matters only where no call of a method ran, and then gives each call an equal share.
    private const float LeastClaim = 1e-9f;

    private readonly Dictionary<CallNode, Link> entrances = [];

    /// <summary>The places where a limit has been applied so far.</summary>
    public List<LimitUse> LimitUses { get; } = [];

    /// <summary>The link that a call from outside a node's group makes to it. It is absent if none was set.</summary>
    public Link EntranceOf(CallNode node) => entrances.GetValueOrDefault(node, Link.Absent);

    public void SetEntrance(CallNode node, Link link) => entrances[node] = link;

    /// <summary>Adds one call of a method or dispatcher, and returns its network node, which may be Absent.</summary>
    /// <param name="node">The method or dispatcher. In a recursion, it may be added several times.</param>
    /// <param name="linkTo">Gives the link to each node that this copy of it calls.</param>
    public int AddCopy(CallNode node, Func<CallNode, Link> linkTo)
    {
        if (node is Routine routine)
        {
            return AddRoutine(routine, linkTo);
        }

        return AddDispatcher((Dispatcher)node, linkTo);
    }

    /// <summary>A method's length is shared among its calls by their counts. Bishop (2002), section 3.2.2.</summary>
    private static Link ClaimingByCount(Link link, long count) => link with { Claim = count + LeastClaim };

    private int AddRoutine(Routine routine, Func<CallNode, Link> linkTo)
    {
        Link LinkOfCall(CallEdge call) => ClaimingByCount(linkTo(call.Target), routine.Counts[call.Segment]);

        return new RoutineNetwork(network, routine, program.LimitsOf(routine), LinkOfCall, LimitUses).Build();
    }

    /// <summary>A dispatcher is a choice among its targets. One that repeats makes that choice several times.</summary>
    private int AddDispatcher(Dispatcher dispatcher, Func<CallNode, Link> linkTo)
    {
        var alternatives = new List<Link>();
        foreach (var call in dispatcher.Calls)
        {
            var recordedCalls = call.Target is Routine routine ? routine.Entries : 0;
            alternatives.Add(ClaimingByCount(linkTo(call.Target), recordedCalls));
        }

        var choice = network.OneOf(alternatives);
        var repeats = dispatcher.Repeats;
        if (repeats is null)
        {
            return choice;
        }

        LimitUses.Add(new LimitUse(repeats, AppliedAt: choice, Repeated: choice));
        return network.AllOf([new Link(choice, Times: repeats.Nominal)]);
    }
}
