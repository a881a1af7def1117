using ProfileScaler.Flow.Graphs;
using ProfileScaler.Flow.Limits;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Calls;

/// <summary>
/// Finds the roots: where execution enters the instrumented code apart from the demand methods, and how often per
/// demand. See "Maximum rates" in docs/worst-case.md.
/// </summary>
/// <remarks>
/// A "fixed" root has a rate that is known outright, so its callers do not matter. An "outside" root is a method that
/// code which is not instrumented can call, or did call. Nothing limits such calls, so they are unbounded. The one
/// exception is the constructor of the object that serves the demands, which is taken as set-up.
/// </remarks>
internal sealed class RootFinder(IReadOnlyList<Routine> routines, LimitBook book)
{
    private const string UnseenCaller = "was called by code that is not instrumented";

    private readonly bool hasDemandMethods = routines.Any(routine => routine.Map.IsDemand);

    /// <summary>Whether the profile says what a demand enters. That of a library run by tests does not.</summary>
    public bool KnowsDemands =>
        hasDemandMethods || routines.Any(routine => routine.Map.IsEntryPoint && routine.Entries > 0);

    /// <summary>Finds the fixed roots, and enters their stated limits in the book.</summary>
    /// <exception cref="Input.BadInputException">The profile exceeds a limit on calls.</exception>
    public List<Root> FindFixedRoots()
    {
        var roots = new List<Root>();
        foreach (var routine in routines.Where(routine => !routine.Map.IsDemand))
        {
            var statedRoot = RecordStatedRoot(routine);
            var root = statedRoot ?? RootByRole(routine);
            if (root is not null)
            {
                roots.Add(root);
            }
        }

        return roots;
    }

    /// <summary>Finds the outside roots, and enters their missing limits in the book.</summary>
    /// <param name="graph">The call graph.</param>
    /// <param name="withFixedRate">The demand methods and the fixed roots.</param>
    public List<Root> FindOutsideRoots(CallGraph graph, HashSet<Routine> withFixedRate)
    {
        var candidates = graph.Nodes.OfType<Routine>().Where(routine => !withFixedRate.Contains(routine)).ToList();
        var explainedCalls = ExplainedCalls.Of(graph.Nodes);
        var roots = new List<Root>();
        foreach (var routine in candidates)
        {
            if (graph.CalledFromOutside.TryGetValue(routine, out var reason))
            {
                AddUnboundedRoot(roots, routine, reason);
                continue;
            }

            var ranMoreThanExplained = book.Exceeds(routine.Entries, explainedCalls.GetValueOrDefault(routine));
            if (!ranMoreThanExplained)
            {
                continue;
            }

            if (ConstructsServerOfDemands(routine))
            {
                roots.Add(SetUpRoot(routine));
            }
            else
            {
                AddUnboundedRoot(roots, routine, UnseenCaller);
            }
        }

        AddRootsOfUnreachedCode(roots, candidates, withFixedRate);
        return roots;
    }

    /// <summary>
    /// Makes a root of each method that ran although no root leads to it. The counts alone can miss these, because a
    /// recursive group that was called from outside can explain each of its calls by another.
    /// </summary>
    private void AddRootsOfUnreachedCode(List<Root> roots, List<Routine> candidates, HashSet<Routine> withFixedRate)
    {
        var reached = new HashSet<CallNode>();
        IEnumerable<CallNode> UnreachedCallees(CallNode node) =>
            node.Callees.Where(callee => !reached.Contains(callee));

        List<CallNode> starts = [.. withFixedRate, .. roots.Select(root => root.Routine)];
        reached.UnionWith(GraphSearch.Reachable(starts, UnreachedCallees));
        foreach (var routine in candidates)
        {
            if (routine.Entries > 0 && !reached.Contains(routine))
            {
                AddUnboundedRoot(roots, routine, UnseenCaller);
                reached.UnionWith(GraphSearch.Reachable<CallNode>([routine], UnreachedCallees));
            }
        }
    }

    /// <summary>The root of a method whose calls the user has limited, or null if there is no such limit.</summary>
    private Root? RecordStatedRoot(Routine routine)
    {
        var site = book.CallsSite(routine, Routine.EntrySegment, why: "");
        var limit = book.AddIfStated(site, routine.CommentValue(Routine.EntrySegment, MarkKind.Calls));
        if (limit is null)
        {
            return null;
        }

        book.Require(limit, routine.Entries, limit.Max * book.Demands);
        return new Root(routine, limit.Max, limit);
    }

    /// <summary>The root of a static constructor or an entry point, or null for any other method.</summary>
    private Root? RootByRole(Routine routine)
    {
        if (routine.Map.Kind == MethodKind.Initializer)
        {
            return SetUpRoot(routine);
        }

        if (!routine.Map.IsEntryPoint || !KnowsDemands)
        {
            return null;
        }

        // Around demand methods, the entry point is set-up. With none, each run of it is a demand.
        if (hasDemandMethods)
        {
            return SetUpRoot(routine);
        }

        return new Root(routine, Math.Max(1, routine.Entries / book.Demands));
    }

    /// <summary>Set-up runs as often as it did in the profile, and at least once, in that many demands.</summary>
    private Root SetUpRoot(Routine routine) => new(routine, ObservedRateOfAtLeastOneCall(routine));

    /// <summary>Adds a root whose calls have no known limit, and enters that limit in the book.</summary>
    private void AddUnboundedRoot(List<Root> roots, Routine routine, string reason)
    {
        var bound = book.AddUnknown(book.CallsSite(routine, Routine.EntrySegment, $"It {reason}."));
        roots.Add(new Root(routine, ObservedRateOfAtLeastOneCall(routine), bound));
    }

    private double ObservedRateOfAtLeastOneCall(Routine routine) => Math.Max(1, routine.Entries) / book.Demands;

    /// <summary>Whoever makes the demands must first make the object that serves them, once in a process.</summary>
    private bool ConstructsServerOfDemands(Routine routine)
    {
        var isConstructor = routine.Map.Signature.Contains("::.ctor(", StringComparison.Ordinal);
        if (!isConstructor || routine.Entries > book.Processes)
        {
            return false;
        }

        return routines.Any(other => other.Map.IsDemand && other.TypeName == routine.TypeName);
    }
}
