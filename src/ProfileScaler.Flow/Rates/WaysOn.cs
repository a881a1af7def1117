using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Flow.Limits;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Rates;

/// <summary>
/// Adds to a network what can follow a node of one method, within a region. <see cref="RoutineNetwork"/> explains the
/// construction, and adds each node's successors before it asks for its ways on.
/// </summary>
/// <remarks>
/// <para>
/// A result is a list of links that all run. An empty list is a path that ends here, and null is no path at all. A
/// "node" is one of the flow graph. A loop with the bound n has n − 1 full trips added at its header, and the paths
/// built here are its last trip. If that leaves through the loop's test, the body has not started in it, so one more
/// full trip is added.
/// </para>
/// <para>
/// Only the fair profile follows throws. The path bound uses <c>AfterNormalEnd</c> alone, in which an exception edge is
/// one more branch, and a <c>throw</c> with no handler counts as a return.
/// </para>
/// </remarks>
internal sealed class WaysOn(RateNetwork network, Routine routine, RoutineLimits limits, SegmentLinks code)
{
    private readonly FlowGraph graph = routine.Graph;

    /// <summary>
    /// For each loop that has been added, the network node for one full trip, or Absent if none can run.
    /// </summary>
    public Dictionary<Loop, int> FullTripOf { get; } = [];

    private HashSet<Loop> LoopsWithExitFromTest => field ??= [.. graph.Loops.Where(CanLeaveThroughTest)];

    /// <summary>The links to what follows a node, or null if no path from it reaches the region's end.</summary>
    public List<Link>? AfterNormalEnd(int node, Region region)
    {
        var successors = graph.Successors[node].FindAll(limits.IsLive);

        // A node with no successor ends the call. So does one whose successors cannot run. If that were no path at
        // all, the code that leads here would be missing from the network, although it can run.
        if (successors.Count == 0)
        {
            return region.EndsByReturn ? [] : null;
        }

        return ChooseAmong(AddEdges(node, successors, region));
    }

    /// <summary>
    /// The links to what follows a throw in a segment, or null if that never reaches the region's end.
    /// </summary>
    public List<Link>? AfterThrow(int segment, Region region)
    {
        var handlers = graph.HandlersOf(segment).FindAll(limits.IsLive);

        // An "unwinding" is a finally that the exception runs on its way out. Only one that lies later in the IL is
        // taken so, which makes the recursion below end. Any other handler is followed along its edges, as a catch is.
        var unwindings = handlers.Where(handler => handler > segment).Select(FinallyAt).OfType<Handler>().ToList();
        var catches = handlers.Except(unwindings.Select(unwinding => unwinding.First));
        var waysOn = AddEdges(segment, [.. catches], region);
        foreach (var unwinding in unwindings)
        {
            // An exception goes on from the end of a finally. It does not take the edges that a 'leave' takes from
            // there.
            var afterFinally = AfterThrow(unwinding.Last, region);
            if (afterFinally is not null)
            {
                var inFinally = new Link(code.AddWhole(unwinding, Link.ZeroClaim));
                var extraTrips = ExtraTripsOnLeaving(segment, unwinding.Last);
                waysOn.Add(new Link(network.AllOf([.. extraTrips, inFinally, .. afterFinally])));
            }
        }

        // Only a throw with no handler leaves the method here. Where a catch may not match, the way out is left out,
        // since within this method it is no longer than the way through that catch.
        if (handlers.Count == 0 && region.EndsByThrow)
        {
            return ExtraTripsOnLeaving(segment, to: null);
        }

        return ChooseAmong(waysOn);
    }

    /// <summary>The <c>finally</c> that starts at a node, or null if none does.</summary>
    private Handler? FinallyAt(int node) =>
        routine.Map.Handlers.FirstOrDefault(handler => handler.Kind == HandlerKind.Finally && handler.First == node);

    /// <summary>Links that take just one of the ways on, or null if there is none to take.</summary>
    private List<Link>? ChooseAmong(List<Link> waysOn) =>
        waysOn.Count switch
        {
            0 => null,
            1 => waysOn,
            _ => [new Link(network.OneOf(waysOn))],
        };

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

        // The path ends here. With no inner loop to leave, this node is empty, which is not the same as Absent.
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
        return region.EndsByReturn && !LoopsWithExitFromTest.Contains(loop);
    }

    /// <summary>
    /// One more full trip for each loop that an edge leaves through the loop's test. The header counts n − 1 trips,
    /// and the path from the header to this edge did not start the body, so the body may start once more.
    /// </summary>
    /// <param name="from">Where the edge starts.</param>
    /// <param name="to">Where it leads, or null if it leaves the method.</param>
    private List<Link> ExtraTripsOnLeaving(int from, int? to)
    {
        var extraTrips = new List<Link>();
        // The loops come innermost first, so the edge leaves each one until the first that also holds its target.
        var loopsLeft = graph.LoopsAround(from).TakeWhile(loop => to is null || !graph.Contains(loop, to.Value));
        foreach (var loop in loopsLeft)
        {
            var bodyCanStart = limits.LoopBounds[loop].Nominal >= 1;
            if (loop.Test.Contains(from) && bodyCanStart)
            {
                extraTrips.Add(new Link(FullTripOf[loop], Claim: Link.ZeroClaim));
            }
        }

        return extraTrips;
    }

    private bool CanLeaveThroughTest(Loop loop)
    {
        var successorsOfTest = loop.Test.Where(limits.IsLive).SelectMany(node => graph.Successors[node]);
        return successorsOfTest.Any(next => limits.IsLive(next) && !graph.Contains(loop, next));
    }
}
