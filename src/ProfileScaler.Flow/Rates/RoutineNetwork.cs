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
/// Either way the body starts n times. This class adds the n − 1 trips, and <see cref="WaysOn"/> adds the last full
/// trip to each way out through the test. So a node of the flow graph is copied once into the full trip of each loop
/// around it, and once into the paths through the whole method.
/// </para>
/// <para>
/// The longest path errs high. No weight is negative, so a loop that stops early never weighs more. Each trip may take
/// the heaviest path, and nothing asks whether any input takes that path.
/// </para>
/// <para>
/// Where throws are followed, a <c>throw</c> leads only to the handlers around it, or else out of the method. Any other
/// exception needs no paths of its own. The flow graph leads from every segment in a <c>try</c> to its handlers, in a
/// caller too, so the path that runs the whole segment and then the handler is there already, and is no lighter.
/// </para>
/// <para>Here a "node" is a node of the flow graph, and a "network node" is one of the network.</para>
/// <para>
/// The bound n is the loop's nominal one. Where no limit is known, that is only the observed mean, so the longest path
/// is no bound on such a loop. <c>MaximumRates</c> gives its code an infinite rate.
/// </para>
/// </remarks>
/// <param name="network">The network to add to.</param>
/// <param name="routine">The method.</param>
/// <param name="limits">Its limits.</param>
/// <param name="entranceOf">Gives the links to the callee of each of its calls.</param>
/// <param name="limitUses">Receives an entry for each place where a loop's bound is applied.</param>
/// <param name="followsThrows">Whether a <c>throw</c> is told apart from other ways on.</param>
internal sealed class RoutineNetwork(
    RateNetwork network,
    Routine routine,
    RoutineLimits limits,
    Func<CallEdge, Entrance> entranceOf,
    List<LimitUse> limitUses,
    bool followsThrows
)
{
    private readonly FlowGraph graph = routine.Graph;
    private readonly SegmentLinks code = new(network, routine, limits, entranceOf);

    /// <summary>
    /// A link for each exception filter that can repeat, which runs it as often as its limit allows in one call.
    /// </summary>
    private readonly List<Link> filterRuns = [];

    private WaysOn Ways => field ??= new WaysOn(network, routine, limits, code);

    /// <summary>Adds the method, and returns the network node for one call, or Absent if it cannot run.</summary>
    public int Build()
    {
        AddLoopsAndFilters();
        return AddWholeMethod(new Region(loop: null, graph.Order) { EndsByReturn = true, EndsByThrow = true });
    }

    /// <summary>
    /// Adds the method, with the paths that return apart from those that throw. Either link is absent if no path ends
    /// so.
    /// </summary>
    public Entrance BuildByEnding()
    {
        AddLoopsAndFilters();
        var returning = new Region(loop: null, graph.Order) { EndsByReturn = true };
        var returns = AddWholeMethod(returning);
        var throws = AddWholeMethod(new Region(loop: null, graph.Order) { EndsByThrow = true, Claimant = returning });
        return new Entrance(new Link(returns), new Link(throws));
    }

    private void AddLoopsAndFilters()
    {
        // Inner loops come first, since an outer loop's trip is made of theirs.
        foreach (var loop in Enumerable.Reverse(graph.Loops))
        {
            Ways.FullTripOf[loop] = AddRegion(new Region(loop, loop.Nodes));
        }

        foreach (var filter in limits.RepeatingFilters)
        {
            var oneRun = code.AddWhole(filter.Code, Link.FullClaim);
            filterRuns.Add(new Link(oneRun, filter.Runs.Nominal, Link.FullClaim));
            NoteUse(filter.Code.First, new LimitUse(filter.Runs, AppliedAt: oneRun, Repeated: oneRun));
        }
    }

    /// <summary>
    /// Notes what a limit repeats, unless the code that starts at a node is initialisation. That lies on no path, so
    /// its limit would seem to repeat nothing, and would not be listed if it were missing.
    /// </summary>
    private void NoteUse(int start, LimitUse use)
    {
        if (!limits.IsInitialization(start))
        {
            limitUses.Add(use);
        }
    }

    /// <summary>
    /// A filter that repeats can run although its try goes on, so its runs come on top of every path.
    /// </summary>
    private int AddWholeMethod(Region region)
    {
        var paths = AddRegion(region);
        if (paths == RateNetwork.Absent || filterRuns.Count == 0)
        {
            return paths;
        }

        return network.AllOf([new Link(paths), .. filterRuns]);
    }

    /// <summary>Adds all paths through a region, and returns the network node at which they start.</summary>
    private int AddRegion(Region region)
    {
        // The last node comes first, since a link can lead only to what has already been added.
        foreach (var node in Enumerable.Reverse(region.Nodes).Where(limits.IsLive))
        {
            // Each of the three lists below holds links that all run. It is empty if the path ends here, and null if
            // there is no such path. 'onward' follows the node if it runs to its end, and 'afterThrow' follows instead
            // if one of its calls throws. 'links' is the node's own code and calls, and then one of those two.
            var endsInThrow = followsThrows && graph.IsSegment(node) && routine.Map.Segments[node].Throws;
            var onward = endsInThrow ? Ways.AfterThrow(node, region) : Ways.AfterNormalEnd(node, region);
            var afterThrow = code.HasCallThatThrows(node) ? Ways.AfterThrow(node, region) : null;
            var links = code.Of(node, onward, afterThrow, ClaimsLength(node, region));
            if (links is not null)
            {
                region.SetPathsFrom(node, AddNode(node, links, region));
            }
        }

        // A region's first node is the loop's header or the method's entry.
        return region.PathsFrom(region.Nodes[0]);
    }

    /// <summary>
    /// The dominance rule must count each length once. Of a segment's copies, only the first in the region of its
    /// innermost loop claims the segment's length and a share of its callees'.
    /// </summary>
    private bool ClaimsLength(int node, Region region) =>
        graph.LoopOf(node) == region.Loop && !IsClaimedElsewhere(node, region);

    private static bool IsClaimedElsewhere(int node, Region region) =>
        region.Claimant is not null && region.Claimant.PathsFrom(node) != RateNetwork.Absent;

    /// <summary>Adds the network node that runs a node's links, and returns it.</summary>
    private int AddNode(int node, List<Link> links, Region region)
    {
        var loop = graph.LoopOf(node);
        if (loop is not null && loop.Header == node && loop != region.Loop)
        {
            return AddHeaderOfInnerLoop(loop, links, region);
        }

        return network.AllOf(links);
    }

    /// <summary>
    /// Adds the header of a loop that lies inside the region. It runs n − 1 full trips, besides the links that make the
    /// loop's last trip.
    /// </summary>
    private int AddHeaderOfInnerLoop(Loop loop, List<Link> lastTrip, Region region)
    {
        var bound = limits.LoopBounds[loop];

        // The loop is copied into each region around it, and only the first copy in the nearest claims its length.
        var isClaimedHere = loop.Parent == region.Loop && !IsClaimedElsewhere(loop.Header, region);
        var claim = isClaimedHere ? Link.FullClaim : Link.ZeroClaim;

        // If the bound is 0 or 1, this link runs nothing, and the network drops it.
        var earlierTrips = new Link(Ways.FullTripOf[loop], Times: bound.Nominal - 1, claim);
        var header = network.AllOf([.. lastTrip, earlierTrips]);
        NoteUse(loop.Header, new LimitUse(bound, AppliedAt: header, Repeated: Ways.FullTripOf[loop]));
        return header;
    }
}
