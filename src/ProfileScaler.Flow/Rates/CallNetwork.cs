using ProfileScaler.Flow.Calls;

namespace ProfileScaler.Flow.Rates;

/// <summary>
/// Adds the nodes of the call graph to a network, and keeps the links by which each is called. A callee must be added
/// before its callers.
/// </summary>
/// <remarks>
/// All callers share one copy of a callee, except in a recursion, which has a copy for each level. Limits are taken at
/// their nominal values, so where one is unknown, the network holds an estimate and no bound. Claims serve only the
/// dominance rule.
/// </remarks>
/// <param name="network">The network to add to.</param>
/// <param name="program">The program.</param>
/// <param name="followsThrows">Whether a <c>throw</c> ends the callers too, up to one that catches it.</param>
internal sealed class CallNetwork(RateNetwork network, ProgramModel program, bool followsThrows)
{
    // This is so small that it matters only where no call of a method ran, and then gives each call an equal share.
    private const float LeastClaim = 1e-9f;

    private readonly Dictionary<CallNode, Entrance> entrances = [];

    /// <summary>The nodes that have a caller in the call graph. No other needs its throws kept apart.</summary>
    private readonly HashSet<CallNode> called = [.. program.Groups.SelectMany(CalleesOf)];

    public RateNetwork Network => network;

    /// <summary>The places where a limit has been applied so far.</summary>
    public List<LimitUse> LimitUses { get; } = [];

    /// <summary>
    /// The links that a call from outside a node's group makes to it. They are absent if none were set, as for a capped
    /// method, which <c>ProgramNetwork</c> runs at its cap apart from its callers.
    /// </summary>
    public Entrance EntranceOf(CallNode node) => entrances.GetValueOrDefault(node, Entrance.Absent);

    public void SetEntrance(CallNode node, Entrance entrance) => entrances[node] = entrance;

    /// <summary>Adds one call of a method or dispatcher, and returns the links to it, which may be absent.</summary>
    /// <param name="node">The method or dispatcher. In a recursion, it may be added several times.</param>
    /// <param name="entranceOf">Gives the links to each node that this copy of it calls.</param>
    public Entrance AddCopy(CallNode node, Func<CallNode, Entrance> entranceOf)
    {
        if (node is Routine routine)
        {
            return AddRoutine(routine, entranceOf);
        }

        return AddDispatcher((Dispatcher)node, entranceOf);
    }

    private static IEnumerable<CallNode> CalleesOf(CallGroup group) => group.Members.SelectMany(node => node.Callees);

    /// <summary>A method's length is shared among its calls by their counts. Bishop (2002), section 3.2.2.</summary>
    private static Entrance ClaimingByCount(Entrance entrance, long count) => entrance.Claiming(count + LeastClaim);

    private Entrance AddRoutine(Routine routine, Func<CallNode, Entrance> entranceOf)
    {
        Entrance OfCall(CallEdge call) => ClaimingByCount(entranceOf(call.Target), routine.Counts[call.Segment]);

        var paths = new RoutineNetwork(network, routine, program.LimitsOf(routine), OfCall, LimitUses, followsThrows);

        // A routine that is no frame is a state machine's body. What it throws reaches its caller later or never, so
        // the caller is taken to go on. Build puts all paths under Returns, however they end.
        var endsCallers = followsThrows && routine.IsFrame && called.Contains(routine);
        return endsCallers ? paths.BuildByEnding() : new Entrance(new Link(paths.Build()), Link.Absent);
    }

    /// <summary>A dispatcher is a choice among its targets. One that repeats makes that choice several times.</summary>
    private Entrance AddDispatcher(Dispatcher dispatcher, Func<CallNode, Entrance> entranceOf)
    {
        var alternatives = new List<Entrance>();
        foreach (var call in dispatcher.Calls)
        {
            // A target that is itself a dispatcher has no count, and so gets the least claim.
            var recordedCalls = call.Target is Routine routine ? routine.Entries : 0;
            alternatives.Add(ClaimingByCount(entranceOf(call.Target), recordedCalls));
        }

        var returns = network.OneOf(alternatives.Select(alternative => alternative.Returns));
        var canThrow = alternatives.Exists(alternative => alternative.CanThrow);
        var throws = canThrow ? network.OneOf(alternatives.Select(other => other.Throws)) : RateNetwork.Absent;
        var choice = new Entrance(new Link(returns), new Link(throws));

        // Repeats limits the handlers of an event or the enumerations of a sequence. Null means one target, once.
        var repeats = dispatcher.Repeats;
        if (repeats is null)
        {
            return choice;
        }

        LimitUses.Add(new LimitUse(repeats, AppliedAt: returns, Repeated: returns));
        var repeated = choice.Repeated(repeats.Nominal, network);
        return repeated with { Returns = new Link(network.AllOf([repeated.Returns])) };
    }
}
