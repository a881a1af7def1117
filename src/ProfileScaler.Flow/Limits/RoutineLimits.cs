using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Limits;

/// <summary>How often each segment of one method can run: for each call, or in a process if it is initialisation.</summary>
internal sealed class RoutineLimits
{
    private readonly FlowGraph graph;
    private readonly HashSet<int> live;

    /// <summary>For each node of initialisation code: where that code starts, and its runs per demand.</summary>
    private readonly Dictionary<int, (int Start, double Rate)> initialization = [];

    public RoutineLimits(Routine routine, LimitBook book, Func<Loop, double?> demandsServed)
    {
        graph = routine.Graph;
        Loops = graph.Loops.Count == 0 ? [] : new LoopBounds(routine, book).Find(demandsServed);
        var defensive = Marked(routine, book, LimitKind.Defensive, MarkKind.Defensive, allowed: 0);
        bool CanRun(int node) =>
            !defensive.Contains(node)
            && !graph.LoopsAround(node).Any(loop => Loops[loop].Value == 0 && !loop.Test.Contains(node));
        live =
        [
            .. GraphSearch.Reachable(CanRun(0) ? [0] : Array.Empty<int>(), node =>
                graph.Successors[node].Where(CanRun)
            ),
        ];

        var starts = Marked(routine, book, LimitKind.Initialization, MarkKind.Initialization, allowed: book.Processes);
        foreach (var node in starts.Count == 0 ? [] : graph.Order)
        {
            if (initialization.TryGetValue(graph.Dominator[node], out var region))
            {
                initialization[node] = region;
            }
            else if (starts.Contains(node))
            {
                initialization[node] = (node, Math.Max(1, routine.Counts[node]) / book.Demands);
            }
        }
    }

    public Dictionary<Loop, Bound> Loops { get; }

    public IEnumerable<int> Initialization => initialization.Keys.Where(node => graph.IsSegment(node) && IsLive(node));

    /// <summary>The name in a limits file of each place that can be marked: the method, and the outcomes of its decisions.</summary>
    public static IEnumerable<(string Key, int Segment, int Decision)> Markable(Routine routine)
    {
        var keys = new UniqueKeys();
        return routine
            .Decisions.SelectMany(
                decision => decision.Outcomes,
                (decision, outcome) =>
                    (
                        Key: keys.Next($"{routine.Key}: {decision.Condition ?? "decision"} is {outcome.Label}"),
                        outcome,
                        decision.Head
                    )
            )
            .Where(entry => entry.outcome.IsOnlyWayIn)
            .Select(entry => (entry.Key, entry.outcome.Target, entry.Head))
            .Prepend((routine.Key, 0, 0));
    }

    public bool IsLive(int node) => live.Contains(node);

    public bool IsInitialization(int node) => initialization.ContainsKey(node);

    /// <summary>The product of the bounds of the loops around a segment. Bishop (2002), section 3.4.</summary>
    public double PerCall(int node) =>
        IsLive(node) && !IsInitialization(node) ? Trips(node, graph.LoopsAround(node), bound => bound.Max) : 0;

    /// <summary>For initialisation code, its rate per demand. Only the loops inside that code repeat it.</summary>
    public double PerProcess(int node, Func<Bound, double> limit) =>
        IsLive(node) && initialization.TryGetValue(node, out var region)
            ? region.Rate
                * Trips(
                    node,
                    graph
                        .LoopsAround(node)
                        .Where(loop => !graph.Contains(loop, region.Start) || loop.Header == region.Start),
                    limit
                )
            : 0;

    private double Trips(int node, IEnumerable<Loop> loops, Func<Bound, double> limit) =>
        loops.Aggregate(1.0, (product, loop) => product * (limit(Loops[loop]) + (loop.Test.Contains(node) ? 1 : 0)));

    private static HashSet<int> Marked(
        Routine routine,
        LimitBook book,
        LimitKind kind,
        MarkKind inSource,
        double allowed
    )
    {
        var commented = routine
            .Map.Segments.Index()
            .Where(entry => entry.Item.Marks.ValueOf(inSource) is not null)
            .Select(entry =>
                (
                    Key: $"{routine.Key}, line {entry.Item.Position?.Span.Line}",
                    Segment: entry.Index,
                    InComment: (double?)1
                )
            );
        var marked = new HashSet<int>();
        foreach (
            var (key, segment, inComment) in commented.Concat(
                book.HasMarks ? Markable(routine).Select(place => (place.Key, place.Segment, (double?)null)) : []
            )
        )
        {
            if (book.Stated(kind, key, routine, segment, null, inComment, why: "") is { } mark)
            {
                var isHeader = routine.Graph.LoopOf(segment)?.Header == segment;
                book.Require(mark, isHeader ? Math.Min(1, routine.Counts[segment]) : routine.Counts[segment], allowed);
                marked.Add(segment);
            }
        }

        return marked;
    }
}
