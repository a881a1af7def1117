using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Flow.Limits;

namespace ProfileScaler.Flow.Rates;

/// <summary>
/// Adds one call of a method to a network. A loop of n trips becomes n − 1 runs of its cycle, from the header round to
/// the header, and then a last trip that leaves. Leaving through the loop's test takes one more run of the cycle.
/// </summary>
/// <param name="network">The network.</param>
/// <param name="routine">The method.</param>
/// <param name="limits">Its limits.</param>
/// <param name="linkTo">The link that a call makes.</param>
/// <param name="note">Told of each copy of a loop's header, with the loop's bound and its cycle.</param>
internal sealed class RoutineNetwork(
    RateNetwork network,
    Routine routine,
    RoutineLimits limits,
    Func<CallEdge, Link> linkTo,
    Action<Bound, int, int> note
)
{
    private readonly FlowGraph graph = routine.Graph;
    private readonly ILookup<int, CallEdge> calls = routine.Calls.ToLookup(call => call.Segment);
    private readonly Dictionary<Loop, int> cycles = [];
    private readonly HashSet<Loop> endedByTest = [];

    public int Build()
    {
        foreach (var loop in Enumerable.Reverse(graph.Loops))
        {
            if (
                loop.Test.Any(node =>
                    limits.IsLive(node)
                    && graph.Successors[node].Exists(next => limits.IsLive(next) && !graph.Contains(loop, next))
                )
            )
            {
                endedByTest.Add(loop);
            }

            cycles[loop] = Region(loop);
        }

        return Region(null);
    }

    /// <summary>The paths round one loop's cycle, or with null, through the whole method.</summary>
    private int Region(Loop? cycle)
    {
        var nodes = cycle?.Nodes ?? graph.Order;
        var built = new Dictionary<int, int>();
        foreach (var node in Enumerable.Reverse(nodes).Where(limits.IsLive))
        {
            var next = graph.Successors[node].FindAll(limits.IsLive);
            List<Link> ways =
            [
                .. next.Select(target => Way(node, target, cycle, built))
                    .Where(way => way != RateNetwork.Absent)
                    .Select(way => new Link(way)),
            ];
            if (ways.Count > 0 || (cycle is null && next.Count == 0))
            {
                built[node] = Run(node, cycle, ways.Count > 1 ? [new Link(network.OneOf(ways))] : ways);
            }
        }

        return built.GetValueOrDefault(nodes[0], RateNetwork.Absent);
    }

    private int Way(int from, int to, Loop? cycle, Dictionary<int, int> built)
    {
        var repeated = graph.RepeatedBy(from, to);
        var rest = repeated is null ? built.GetValueOrDefault(to, RateNetwork.Absent) : RateNetwork.Absent;

        // A last trip that just stops, as by an unforeseen throw, matters only if no way out through the test is longer.
        var ends = repeated is not null && (repeated == cycle || (cycle is null && !endedByTest.Contains(repeated)));
        if (rest == RateNetwork.Absent && !ends)
        {
            return RateNetwork.Absent;
        }

        var lastCycles = graph
            .LoopsAround(from)
            .TakeWhile(loop => !graph.Contains(loop, to))
            .Where(loop => loop.Test.Contains(from) && limits.Loops[loop].Nominal >= 1)
            .Select(loop => new Link(cycles[loop], Claim: 0))
            .ToList();
        return lastCycles.Count == 0 && !ends ? rest : network.AllOf([.. lastCycles, new Link(rest)]);
    }

    private int Run(int node, Loop? cycle, List<Link> links)
    {
        // Of a segment's copies, the one in its own loop's cycle has its length.
        var loop = graph.LoopOf(node);
        var isOwner = loop == cycle;
        if (graph.IsSegment(node) && !limits.IsInitialization(node))
        {
            links.Add(new Link(routine.FirstRow + node, Claim: isOwner ? 1 : 0));
            links.AddRange(calls[node].Select(linkTo).Select(link => isOwner ? link : link with { Claim = 0 }));
        }

        if (loop is null || isOwner || loop.Header != node)
        {
            return network.AllOf(links);
        }

        var bound = limits.Loops[loop];
        var header = network.AllOf([
            .. links,
            new Link(cycles[loop], bound.Nominal - 1, Claim: loop.Parent == cycle ? 1 : 0),
        ]);
        note(bound, header, cycles[loop]);
        return header;
    }
}
