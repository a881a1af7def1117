using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Flow.Limits;

namespace ProfileScaler.Flow.Rates;

/// <summary>
/// Adds to a network every path that one call of a method can take, with each loop at its bound. It serves the worst
/// path of Bishop (2002), section 3.4; the construction is the project's own.
/// </summary>
/// <remarks>
/// <para>
/// A network has no cycles, so each loop is taken apart. A loop's "full trip" is a network node that stands for any
/// path from the loop's header round to the header again. A loop with the bound n then becomes:
/// </para>
/// <code>
/// left from its body, as by break:   (n − 1) × full trip, then a path from the header to that exit
/// left through its test:             (n − 1) × full trip, a path from the header to that exit, and 1 × full trip
/// </code>
/// <para>
/// Either way the body starts n times. So a node of the flow graph is copied once into the full trip of each loop
/// around it, and once into the paths through the whole method.
/// </para>
/// <para>
/// The longest path errs high. No weight is negative, so a loop that stops early never weighs more. Each trip may take
/// the heaviest path, and nothing asks whether any input takes that path.
/// </para>
/// <para>Here a "node" is a node of the flow graph, and a "network node" is one of the network.</para>
/// </remarks>
/// <param name="network">The network to add to.</param>
/// <param name="routine">The method.</param>
/// <param name="limits">Its limits.</param>
/// <param name="linkOfCall">Gives the link to the callee of each of its calls.</param>
/// <param name="limitUses">Receives an entry for each place where a loop's bound is applied.</param>
internal sealed class RoutineNetwork(
    RateNetwork network,
    Routine routine,
    RoutineLimits limits,
    Func<CallEdge, Link> linkOfCall,
    List<LimitUse> limitUses
)
{
    private readonly FlowGraph graph = routine.Graph;
    private readonly ILookup<int, CallEdge> callsBySegment = routine.Calls.ToLookup(call => call.Segment);
    private readonly Dictionary<Loop, int> fullTripOf = [];
    private readonly HashSet<Loop> loopsWithExitFromTest = [];

    /// <summary>Adds the method, and returns the network node for one call, or Absent if it cannot run.</summary>
    public int Build()
    {
        loopsWithExitFromTest.UnionWith(graph.Loops.Where(CanLeaveThroughTest));

        // Inner loops come first, since an outer loop's trip is made of theirs.
        foreach (var loop in Enumerable.Reverse(graph.Loops))
        {
            fullTripOf[loop] = AddRegion(new Region(loop, loop.Nodes));
        }

        return AddRegion(new Region(loop: null, graph.Order));
    }

    private bool CanLeaveThroughTest(Loop loop)
    {
        var successorsOfTest = loop.Test.Where(limits.IsLive).SelectMany(node => graph.Successors[node]);
        return successorsOfTest.Any(next => limits.IsLive(next) && !graph.Contains(loop, next));
    }

    /// <summary>Adds all paths through a region, and returns the network node at which they start.</summary>
    private int AddRegion(Region region)
    {
        // The last node comes first, since a link can lead only to what has already been added.
        foreach (var node in Enumerable.Reverse(region.Nodes).Where(limits.IsLive))
        {
            var successors = graph.Successors[node].FindAll(limits.IsLive);
            var waysOn = AddEdges(node, successors, region);
            var endsMethod = region.IsWholeMethod && successors.Count == 0;
            if (waysOn.Count > 0 || endsMethod)
            {
                var paths = AddNode(node, waysOn, region);
                region.SetPathsFrom(node, paths);
            }
        }

        return region.PathsFrom(region.Nodes[0]);
    }

    /// <summary>Returns a link for each of a node's edges along which a path can reach the region's end.</summary>
    private List<Link> AddEdges(int node, List<int> successors, Region region)
    {
        var waysOn = new List<Link>();
        foreach (var next in successors)
        {
            var paths = AddEdge(node, next, region);
            if (paths != RateNetwork.Absent)
            {
                waysOn.Add(new Link(paths));
            }
        }

        return waysOn;
    }

    /// <summary>Returns the network node for the paths that take an edge, or Absent if there are none.</summary>
    private int AddEdge(int from, int to, Region region)
    {
        var repeatedLoop = graph.LoopRepeatedBy(from, to);
        if (repeatedLoop is null)
        {
            return AddForwardEdge(from, to, region);
        }

        return AddBackEdge(from, repeatedLoop, region);
    }

    /// <summary>An edge that repeats no loop goes on with the paths from its target.</summary>
    private int AddForwardEdge(int from, int to, Region region)
    {
        var onward = region.PathsFrom(to);
        if (onward == RateNetwork.Absent)
        {
            return RateNetwork.Absent;
        }

        var extraTrips = ExtraTripsOnLeaving(from, to);
        if (extraTrips.Count == 0)
        {
            return onward;
        }

        return network.AllOf([.. extraTrips, new Link(onward)]);
    }

    /// <summary>An edge back to a loop's header either ends a path, or is no part of the region.</summary>
    private int AddBackEdge(int from, Loop repeatedLoop, Region region)
    {
        if (!EndsAtBackEdgeOf(repeatedLoop, region))
        {
            // The trips that take this edge are counted at the loop's header.
            return RateNetwork.Absent;
        }

        return network.AllOf(ExtraTripsOnLeaving(from, repeatedLoop.Header));
    }

    private bool EndsAtBackEdgeOf(Loop loop, Region region)
    {
        if (!region.IsWholeMethod)
        {
            // A full trip ends when it comes back to its own header.
            return loop == region.Loop;
        }

        // An exception can end a call in the middle of a loop's last trip. Such a path is never longer than one that
        // leaves through the loop's test, so it is kept only for loops with no such exit.
        return !loopsWithExitFromTest.Contains(loop);
    }

    /// <summary>
    /// One more full trip for each loop that an edge leaves through the loop's test. The header counts n − 1 trips,
    /// and the path from the header to this edge did not start the body, so the body may start once more.
    /// </summary>
    private List<Link> ExtraTripsOnLeaving(int from, int to)
    {
        var extraTrips = new List<Link>();
        var loopsLeft = graph.LoopsAround(from).TakeWhile(loop => !graph.Contains(loop, to));
        foreach (var loop in loopsLeft)
        {
            var bodyCanStart = limits.LoopBounds[loop].Nominal >= 1;
            if (loop.Test.Contains(from) && bodyCanStart)
            {
                extraTrips.Add(new Link(fullTripOf[loop], Claim: Link.NoClaim));
            }
        }

        return extraTrips;
    }

    /// <summary>Adds the network node that runs a node's own code and one of its ways on, and returns it.</summary>
    private int AddNode(int node, List<Link> waysOn, Region region)
    {
        var links = waysOn;
        if (waysOn.Count > 1)
        {
            var choice = network.OneOf(waysOn);
            links = [new Link(choice)];
        }

        // Initialisation does not run at each call. ProgramNetwork adds it once, at its own rate.
        if (graph.IsSegment(node) && !limits.IsInitialization(node))
        {
            links.AddRange(SegmentAndItsCalls(node, region));
        }

        var loop = graph.LoopOf(node);
        if (loop is not null && loop.Header == node && loop != region.Loop)
        {
            return AddHeaderOfInnerLoop(loop, links, region);
        }

        return network.AllOf(links);
    }

    private IEnumerable<Link> SegmentAndItsCalls(int segment, Region region)
    {
        // The dominance rule must count each length once. Of a segment's copies, only the one in the region of its
        // innermost loop claims the segment's length and a share of its callees'.
        var claimsLength = graph.LoopOf(segment) == region.Loop;
        yield return new Link(routine.FirstRow + segment, Claim: claimsLength ? Link.FullClaim : Link.NoClaim);
        foreach (var call in callsBySegment[segment])
        {
            var link = linkOfCall(call);
            yield return claimsLength ? link : link with { Claim = Link.NoClaim };
        }
    }

    /// <summary>Adds a header that runs n − 1 full trips, besides the links that make its loop's last trip.</summary>
    private int AddHeaderOfInnerLoop(Loop loop, List<Link> lastTrip, Region region)
    {
        var bound = limits.LoopBounds[loop];
        var claim = loop.Parent == region.Loop ? Link.FullClaim : Link.NoClaim;

        // If the bound is 0 or 1, this link runs nothing, and the network drops it.
        var earlierTrips = new Link(fullTripOf[loop], Times: bound.Nominal - 1, claim);
        var header = network.AllOf([.. lastTrip, earlierTrips]);
        limitUses.Add(new LimitUse(bound, AppliedAt: header, Repeated: fullTripOf[loop]));
        return header;
    }

    /// <summary>The paths that are being added: a full trip of one loop, or those through the whole method.</summary>
    /// <param name="loop">The loop, or null for the whole method.</param>
    /// <param name="nodes">Its nodes, each before its successors but for back edges. Paths start at the first.</param>
    private sealed class Region(Loop? loop, List<int> nodes)
    {
        private readonly Dictionary<int, int> pathsFrom = [];

        public Loop? Loop => loop;

        public List<int> Nodes => nodes;

        public bool IsWholeMethod => loop is null;

        /// <summary>The network node for the paths from a node to the region's end, or Absent if none exist.</summary>
        public int PathsFrom(int node) => pathsFrom.GetValueOrDefault(node, RateNetwork.Absent);

        public void SetPathsFrom(int node, int networkNode) => pathsFrom[node] = networkNode;
    }
}
