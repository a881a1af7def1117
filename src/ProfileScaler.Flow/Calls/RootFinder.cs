using ProfileScaler.Flow.Graphs;
using ProfileScaler.Flow.Limits;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Calls;

/// <summary>
/// Finds the roots: where execution enters the instrumented code apart from the demand methods, and how often per
/// demand. See "Maximum rates" in docs/reference/worst-case.md.
/// </summary>
/// <remarks>
/// <para>
/// A root's calls come on top of those in the call graph. An entry point or a static constructor has a rate that
/// follows from its role. A method that code outside can call, or did call, is unbounded unless the user limits its
/// calls.
/// </para>
/// <para>
/// Call <c>AddRootsByRole</c> first, and <c>AddOutsideRoots</c> once the call graph is linked. <c>Entries</c> is a
/// method's recorded calls, and <c>book.Demands</c> is T. The rate that an unbounded root is given is only an estimate,
/// for ranking missing limits and for the fair profile. Its maximum rate is infinite, unless the user asks to assume
/// the means.
/// </para>
/// </remarks>
/// <param name="routines">Every method of the program.</param>
/// <param name="book">The record of limits.</param>
/// <param name="limitedCalls">The methods whose calls the user has limited, which therefore lack no limit.</param>
internal sealed class RootFinder(IReadOnlyList<Routine> routines, LimitBook book, ICollection<Routine> limitedCalls)
{
    private const string UnseenCaller = "was called by code that is not instrumented";

    private readonly bool hasDemandMethods = routines.Any(routine => routine.Map.IsDemand);

    /// <summary>Whether the profile says what a demand enters. That of a library run by tests does not.</summary>
    public bool KnowsDemands =>
        hasDemandMethods || routines.Any(routine => routine.Map.IsEntryPoint && routine.Entries > 0);

    /// <summary>The roots that have been found so far.</summary>
    public List<Root> Roots { get; } = [];

    /// <summary>
    /// The methods with unknown callers that got no root here, because the user has limited all their calls.
    /// <c>ProgramModel</c> makes each a root at its limit, in place of all its other calls.
    /// </summary>
    public HashSet<Routine> BoundedOnlyByLimit { get; } = [];

    /// <summary>Finds the entry points and static constructors.</summary>
    public void AddRootsByRole()
    {
        foreach (var routine in routines.Where(routine => !routine.Map.IsDemand))
        {
            var isEntryPoint = routine.Map.IsEntryPoint && KnowsDemands;

            // Around demand methods, the entry point is set-up. With none, each run of it is a demand.
            if (isEntryPoint && !hasDemandMethods)
            {
                Roots.Add(new Root(routine, Math.Max(1, routine.Entries / book.Demands)));
            }
            else if (isEntryPoint || routine.Map.Kind == MethodKind.Initializer)
            {
                // Set-up runs once in each process, or as often as it was seen to if that is more.
                Roots.Add(new Root(routine, book.SetUpRate(routine.Entries)));
            }
        }
    }

    /// <summary>Finds the methods that code outside calls, and enters their missing limits in the book.</summary>
    /// <param name="graph">The call graph.</param>
    /// <param name="canRun">Whether a method can run, which one that is marked as defensive cannot.</param>
    public void AddOutsideRoots(CallGraph graph, Func<Routine, bool> canRun)
    {
        var candidates = graph.Nodes.OfType<Routine>().Where(routine => !routine.Map.IsDemand).Where(canRun).ToList();

        // A method's calls are "explained" up to the number that its callers' counts, and its role, can account for.
        var explainedCalls = ExplainedCalls.Of(graph.Nodes);
        foreach (var root in Roots)
        {
            explainedCalls[root.Routine] = explainedCalls.GetValueOrDefault(root.Routine) + (root.Rate * book.Demands);
        }

        foreach (var routine in candidates)
        {
            double? explained = explainedCalls.TryGetValue(routine, out var calls) ? calls : null;
            AddOutsideRoot(routine, graph, explained);
        }

        AddRootsOfUnreachedCode(candidates);
    }

    /// <summary>Adds a root for a method if code outside can call it, or if its counts show that it did.</summary>
    /// <param name="routine">The method.</param>
    /// <param name="graph">The call graph.</param>
    /// <param name="explained">The calls that its known callers can have made, or null if it has none.</param>
    private void AddOutsideRoot(Routine routine, CallGraph graph, double? explained)
    {
        // Code outside is handed this method. The estimate is at least one call, so that code which never ran counts.
        if (graph.CalledFromOutside.TryGetValue(routine, out var reason))
        {
            AddUnboundedRoot(routine, reason, Math.Max(1, routine.Entries));
            return;
        }

        // A discovery says that code outside can find the method for itself, and is null if it cannot. Its limit is the
        // user's, in calls per demand, and is null if none is stated.
        var discovery = graph.FoundFromOutside.GetValueOrDefault(routine);
        var allowedFromOutside = (discovery?.Limit?.Value ?? 0) * book.Demands;
        if (discovery is { Limit: null })
        {
            // Most such methods are called from inside alone, and those calls must not be observed a second time.
            var fromOutside = explained is null ? Math.Max(1, routine.Entries) : routine.Entries - explained.Value;
            AddUnboundedRoot(routine, discovery.Reason, Math.Max(0, fromOutside));
        }
        else if (book.Exceeds(routine.Entries, (explained ?? 0) + allowedFromOutside))
        {
            // It ran more often than all known callers and any limit allow, so some caller has been missed.
            AddUnboundedRoot(routine, UnseenCaller, routine.Entries);
        }
        else if (discovery?.Limit is { } limit)
        {
            Roots.Add(new Root(routine, limit.Max, limit));
        }
    }

    /// <summary>
    /// Makes a root of each method that ran although no root leads to it. The counts alone can miss these, because a
    /// recursive group that was called from outside can explain each of its calls by another.
    /// </summary>
    private void AddRootsOfUnreachedCode(List<Routine> candidates)
    {
        var reached = new HashSet<CallNode>();
        IEnumerable<CallNode> UnreachedCallees(CallNode node) =>
            node.Callees.Where(callee => !reached.Contains(callee));

        var demandMethods = routines.Where(routine => routine.Map.IsDemand);
        List<CallNode> starts = [.. demandMethods, .. BoundedOnlyByLimit, .. Roots.Select(root => root.Routine)];
        reached.UnionWith(GraphSearch.Reachable(starts, UnreachedCallees));
        foreach (var routine in candidates)
        {
            if (routine.Entries > 0 && !reached.Contains(routine))
            {
                AddUnboundedRoot(routine, UnseenCaller, routine.Entries);
                reached.UnionWith(GraphSearch.Reachable<CallNode>([routine], UnreachedCallees));
            }
        }
    }

    /// <summary>
    /// Adds a root whose calls have no known limit, and enters that limit in the book as missing. A method whose calls
    /// the user has limited is only noted, since that limit covers all callers.
    /// </summary>
    private void AddUnboundedRoot(Routine routine, string reason, double observedCalls)
    {
        if (limitedCalls.Contains(routine))
        {
            BoundedOnlyByLimit.Add(routine);
            return;
        }

        var bound = book.AddUnknown(book.CallsSite(routine, Routine.EntrySegment, $"It {reason}."));
        Roots.Add(new Root(routine, observedCalls / book.Demands, bound));
    }
}
