using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Limits;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Rates;

/// <summary>The links that run the segments of one method and their calls, for <see cref="RoutineNetwork"/>.</summary>
/// <remarks>
/// Paths are built from their end. A list of links stands for "all of these run", so an empty list is a path that has
/// ended, and null is no path at all. Each call that can both return and throw becomes a choice between the two, so
/// every order of events that the code allows is some path. One segment is added several times: once for each loop
/// around it, and once for each way in which the method can end. Only one of these copies claims its length.
/// </remarks>
/// <param name="network">The network to add to.</param>
/// <param name="routine">The method.</param>
/// <param name="limits">Its limits.</param>
/// <param name="entranceOf">Gives the links to the callee of each of its calls.</param>
internal sealed class SegmentLinks(
    RateNetwork network,
    Routine routine,
    RoutineLimits limits,
    Func<CallEdge, Entrance> entranceOf
)
{
    private readonly ILookup<int, CallEdge> callsBySegment = routine.Calls.ToLookup(call => call.Segment);

    /// <summary>
    /// Whether a node's code lies on the paths of a call. Two kinds of code do not, and are added apart at their own
    /// rates. One is initialisation. The other is a filter that can repeat: in
    /// <c>try { try { throw a; } finally { throw b; } } catch when (F()) { }</c>, F runs for a and again for b.
    /// </summary>
    public bool IsOnPaths(int node) =>
        routine.Graph.IsSegment(node) && !limits.IsInitialization(node) && limits.FilterAround(node) is null;

    public bool HasCallThatThrows(int node) =>
        IsOnPaths(node) && callsBySegment[node].Any(call => entranceOf(call).CanThrow);

    /// <summary>The links that run a node's code and one way on from it, or null if no path leads on.</summary>
    /// <param name="node">A node of the flow graph.</param>
    /// <param name="onward">
    /// What follows if every call returns, or null if no path does. This method takes it over and adds to it, so it
    /// must be a fresh list.
    /// </param>
    /// <param name="afterThrow">
    /// What follows if a call throws: a handler, or the end of the method by that throw. It is null if no such path is
    /// wanted. That is so while the paths that return are built, for a throw that no handler here catches.
    /// </param>
    /// <param name="claimsLength">Whether this copy claims the segment's length and a share of its callees'.</param>
    public List<Link>? Of(int node, List<Link>? onward, List<Link>? afterThrow, bool claimsLength)
    {
        if (!IsOnPaths(node))
        {
            return onward;
        }

        // The last call comes first, since each leads on to those after it.
        var rest = onward;
        foreach (var call in callsBySegment[node].Reverse())
        {
            rest = AddCall(call, rest, afterThrow, claimsLength);
        }

        var claim = claimsLength ? Link.FullClaim : Link.ZeroClaim;
        rest?.Add(new Link(NetworkNodeOf(node), Claim: claim));
        return rest;
    }

    /// <summary>
    /// Adds a node that runs every segment of a handler and all their calls, which no one path exceeds. A loop with no
    /// known bound is taken at its mean here. That is safe, since such code has an infinite maximum rate, and
    /// <c>ProgramWorstCase</c> withholds the bound while any code that has such a rate can add to it.
    /// </summary>
    public int AddWhole(Handler handler, float claim)
    {
        var links = new List<Link>();
        for (var segment = handler.First; segment <= handler.Last; segment++)
        {
            var runs = limits.NominalRunsWithin(handler, segment);
            var callees = callsBySegment[segment].Select(call => entranceOf(call).Either(network));
            var code = callees.Append(new Link(NetworkNodeOf(segment)));
            links.AddRange(code.Select(link => new Link(link.Target, link.Times * runs, claim)));
        }

        return network.AllOf(links);
    }

    /// <summary>A network's first nodes are the profile's rows, so a segment's node has its row's number.</summary>
    private int NetworkNodeOf(int segment) => routine.FirstRow + segment;

    private List<Link>? AddCall(CallEdge call, List<Link>? rest, List<Link>? afterThrow, bool claimsLength)
    {
        var callee = entranceOf(call);

        // A virtual call or a delegate may run code that is not instrumented, and that may return. Its link
        // to the known callees' returns is then absent, and adds nothing.
        var ifReturns = call.IsDirect && callee.AlwaysThrows ? null : rest;
        ifReturns?.Add(claimsLength ? callee.Returns : callee.Returns with { Claim = Link.ZeroClaim });
        if (!callee.CanThrow || afterThrow is null)
        {
            return ifReturns;
        }

        // This link keeps its claim in every copy, since the copy that claims the segment may hold no path that throws.
        // The links to one target share its length, so none of it is counted twice.
        List<Link> ifThrows = [callee.Throws, .. afterThrow];
        if (ifReturns is null)
        {
            return ifThrows;
        }

        var returning = network.AllOf(ifReturns);
        var throwing = network.AllOf(ifThrows);
        return [new Link(network.OneOf([new Link(returning), new Link(throwing)]))];
    }
}
