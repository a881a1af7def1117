using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Limits;

/// <summary>How often each node of one method's flow graph can run. Bishop (2002), section 3.4.</summary>
/// <remarks>
/// <para>
/// A node is "live" if a path leads to it that passes through no defensive code, and through no body of a loop whose
/// bound is 0. Any other node never runs. A live node is one of three kinds:
/// </para>
/// <list type="bullet">
/// <item>Ordinary code runs, in each call, at most the product of the bounds of the loops around it.</item>
/// <item>Initialisation is a marked segment and all that only it leads to. It starts once in a process.</item>
/// <item>An exception filter runs before the <c>finally</c> blocks inside its <c>try</c>, those of callees too. If one
/// of them throws and that is caught further in, the code goes on and can reach the filter again, by no path of the
/// graph. Such a filter runs, in each call, as often as its own limit allows.</item> </list>
/// <para>The figures err high, since every branch is taken to run on every trip of every loop.</para>
/// <para>
/// A bound's <c>Max</c> is infinite if its limit is unknown, so the "Max" figures are upper bounds. Its <c>Nominal</c>
/// is then the observed mean, but at least 1, so the "Nominal" figures are only estimates. A node is a segment's index,
/// or a header that was added to a loop with several ways in.
/// </para>
/// </remarks>
internal sealed class RoutineLimits
{
    private readonly FlowGraph graph;
    private readonly HashSet<int> liveNodes;

    /// <summary>For each node that is initialisation, the marked region that it belongs to.</summary>
    private readonly Dictionary<int, Initialization> initializationOf = [];

    /// <summary>Finds a method's limits, and enters them in the book.</summary>
    /// <exception cref="Input.BadInputException">The profile exceeds one of them.</exception>
    public RoutineLimits(Routine routine, LimitBook book, DemandLoops demandLoops, FilterRepeats filters)
    {
        graph = routine.Graph;
        LoopBounds = new LoopBoundFinder(routine, book, demandLoops).Find();

        var marks = new MarkFinder(routine, book);
        var defensive = marks.FindDefensive();
        liveNodes = FindLiveNodes(defensive);

        RepeatingFilters = filters.In(routine).FindAll(filter => IsLive(filter.Code.First));

        var initializationStarts = marks.FindInitialization();
        if (initializationStarts.Count > 0)
        {
            SpreadInitialization(initializationStarts, routine, book);
        }
    }

    /// <summary>For each loop, the most times that its body starts, each time the loop is reached.</summary>
    public Dictionary<Loop, Bound> LoopBounds { get; }

    /// <summary>The live exception filters that can run more often than the flow graph shows.</summary>
    public List<RepeatingFilter> RepeatingFilters { get; }

    /// <summary>The live segments that are initialisation.</summary>
    public IEnumerable<int> InitializationSegments =>
        initializationOf.Keys.Where(node => graph.IsSegment(node) && IsLive(node));

    /// <summary>
    /// The places that a limits file can mark: the whole method, and each outcome that is the only way into its code.
    /// </summary>
    /// <returns>
    /// For each place, its name in the file, the segment that a mark applies to, and the segment where the decision
    /// that leads there starts. For the whole method, both are its first segment.
    /// </returns>
    public static IEnumerable<(string Key, int Segment, int Decision)> Markable(Routine routine)
    {
        yield return (routine.Key, Routine.EntrySegment, Routine.EntrySegment);

        var keys = new UniqueKeys();
        foreach (var decision in routine.Decisions)
        {
            var condition = decision.Condition ?? "decision";
            foreach (var outcome in decision.Outcomes)
            {
                // An outcome that cannot be marked still takes its number among those of the same name.
                var key = keys.Next($"{routine.Key}: {condition} is {outcome.Label}");
                if (outcome.IsOnlyWayIn)
                {
                    yield return (key, outcome.Target, decision.Head);
                }
            }
        }
    }

    /// <summary>Whether a node can run at all.</summary>
    public bool IsLive(int node) => liveNodes.Contains(node);

    public bool IsInitialization(int node) => initializationOf.ContainsKey(node);

    /// <summary>The filter that can repeat and that holds a node, if there is one.</summary>
    public RepeatingFilter? FilterAround(int node) => RepeatingFilters.Find(filter => filter.Code.Holds(node));

    /// <summary>
    /// The runs of a segment in one run of a filter or <c>finally</c>, with each unbounded loop at its observed mean.
    /// It serves the network of paths, which needs finite numbers. No bound is taken from that while such a loop
    /// matters. It is 0 for initialisation, which is counted apart.
    /// </summary>
    public double NominalRunsWithin(Handler handler, int segment) =>
        IsLive(segment) && !IsInitialization(segment)
            ? RunsWithin(LoopsInside(handler, segment), segment, bound => bound.Nominal)
            : 0;

    /// <summary>
    /// The most runs of a node in one call, which may be infinite. It is 0 for initialisation, whose runs do not depend
    /// on the calls: <c>MaxInitializationRate</c> gives those.
    /// </summary>
    public double MaxRunsPerCall(int node)
    {
        if (!IsLive(node) || IsInitialization(node))
        {
            return 0;
        }

        var filter = FilterAround(node);
        if (filter is null)
        {
            return RunsWithin(graph.LoopsAround(node), node, bound => bound.Max);
        }

        return RunsInFilter(filter, node, bound => bound.Max);
    }

    /// <summary>The most runs per demand of a node of initialisation. It is 0 for any other node.</summary>
    public double MaxInitializationRate(int node) => InitializationRate(node, bound => bound.Max);

    /// <summary>As <see cref="MaxInitializationRate"/>, but with each unbounded loop at its observed mean.</summary>
    public double NominalInitializationRate(int node) => InitializationRate(node, bound => bound.Nominal);

    private double InitializationRate(int node, Func<Bound, double> tripsOf)
    {
        if (!IsLive(node) || !IsInitialization(node))
        {
            return 0;
        }

        // A loop around the marked segment does not repeat it, since the mark says that it runs once. But a mark on a
        // loop's header means that the loop is reached once, and the loop then makes all its trips.
        var initialization = initializationOf[node];
        bool IsPartOfInitialization(Loop loop) =>
            !graph.Contains(loop, initialization.Start) || loop.Header == initialization.Start;

        // A filter repeats within initialisation as it does within a call, unless the mark is in the filter itself.
        var filter = FilterAround(node);
        if (filter is not null && !filter.Code.Holds(initialization.Start))
        {
            return initialization.Rate * RunsInFilter(filter, node, tripsOf);
        }

        var loops = graph.LoopsAround(node).Where(IsPartOfInitialization);
        return initialization.Rate * RunsWithin(loops, node, tripsOf);
    }

    /// <summary>The runs, in one call, of a node in a filter that repeats.</summary>
    private double RunsInFilter(RepeatingFilter filter, int node, Func<Bound, double> tripsOf)
    {
        // A filter's limit is for the whole call, so it already covers the loops around the filter. A limit of 0 is
        // taken apart because 0 times infinity would give NaN.
        var filterRuns = tripsOf(filter.Runs);
        return filterRuns == 0 ? 0 : filterRuns * RunsWithin(LoopsInside(filter.Code, node), node, tripsOf);
    }

    /// <summary>The loops around a node that lie wholly within a filter or <c>finally</c>.</summary>
    private IEnumerable<Loop> LoopsInside(Handler handler, int node) =>
        graph.LoopsAround(node).Where(loop => loop.Nodes.Where(graph.IsSegment).All(handler.Holds));

    /// <summary>
    /// The product of the trips of some loops around a node. With the bound n, a loop's body runs n times and its test
    /// n + 1. No factor is 0 for a live node, so 0 never meets infinity here.
    /// </summary>
    private double RunsWithin(IEnumerable<Loop> loops, int node, Func<Bound, double> tripsOf)
    {
        var runs = 1.0;
        foreach (var loop in loops)
        {
            var extraRun = loop.Test.Contains(node) ? 1 : 0;
            runs *= tripsOf(LoopBounds[loop]) + extraRun;
        }

        return runs;
    }

    private HashSet<int> FindLiveNodes(HashSet<int> defensive)
    {
        bool CanRun(int node) => !defensive.Contains(node) && !IsInBodyThatNeverStarts(node);

        if (!CanRun(FlowGraph.Entry))
        {
            return [];
        }

        return [.. GraphSearch.Reachable([FlowGraph.Entry], node => graph.Successors[node].Where(CanRun))];
    }

    private bool IsInBodyThatNeverStarts(int node) =>
        graph.LoopsAround(node).Any(loop => LoopBounds[loop].Value == 0 && !loop.Test.Contains(node));

    /// <summary>Makes initialisation of each marked segment, and of all the nodes that it dominates.</summary>
    private void SpreadInitialization(HashSet<int> starts, Routine routine, LimitBook book)
    {
        // In this order, a node comes after its nearest dominator. The entry has no dominator, so only its own mark
        // counts. A mark within a marked region adds nothing. A region starts once in each process, or as often as its
        // first segment ran if that is more.
        foreach (var node in graph.Order)
        {
            if (initializationOf.TryGetValue(graph.Dominator[node], out var ofDominator))
            {
                initializationOf[node] = ofDominator;
            }
            else if (starts.Contains(node))
            {
                initializationOf[node] = new Initialization(Start: node, book.SetUpRate(routine.Counts[node]));
            }
        }
    }

    /// <summary>A region of initialisation: the marked segment that starts it, and its starts per demand.</summary>
    private readonly record struct Initialization(int Start, double Rate);
}
