using ProfileScaler.Flow.Graphs;
using ProfileScaler.Flow.Limits;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Calls;

/// <summary>Finds where execution enters the instrumented code, and how often per demand.</summary>
internal sealed class RootFinder(IReadOnlyList<Routine> routines, LimitBook book)
{
    private readonly bool hasDemandMethods = routines.Any(routine => routine.Map.IsDemand);

    /// <summary>Whether the profile says what a demand enters. A library run by tests does not.</summary>
    public bool KnowsDemands =>
        hasDemandMethods || routines.Any(routine => routine.Map.IsEntryPoint && routine.Entries > 0);

    /// <summary>The methods whose rate is known outright, so that their callers do not matter.</summary>
    public IEnumerable<Root> Fixed() =>
        routines.Where(routine => !routine.Map.IsDemand).Select(FixedRoot).OfType<Root>();

    /// <summary>The methods that code outside can call, or did call, any number of times.</summary>
    public List<Root> Outside(CallLinker linker, HashSet<Routine> fixedRoots)
    {
        var supply = CallsMade(linker.Nodes);
        var roots = new List<Root>();
        var accounted = new HashSet<CallNode>();
        void Account(IEnumerable<CallNode> starts) =>
            accounted.UnionWith(
                GraphSearch.Reachable(starts, node =>
                    node.Calls.Select(call => call.Target).Where(target => !accounted.Contains(target))
                )
            );

        var candidates = linker.Nodes.OfType<Routine>().Where(routine => !fixedRoots.Contains(routine)).ToList();
        foreach (var routine in candidates)
        {
            var ranUnexplained = book.Exceeds(routine.Entries, supply.GetValueOrDefault(routine));
            if (linker.CalledFromOutside.TryGetValue(routine, out var reason) || ranUnexplained)
            {
                roots.Add(reason is null && BuildsDemandObject(routine) ? Once(routine) : Unknown(routine, reason));
            }
        }

        // A recursive group that was called from outside can explain each of its calls by another.
        Account([.. fixedRoots, .. roots.Select(root => root.Routine)]);
        foreach (var routine in candidates.Where(routine => routine.Entries > 0 && !accounted.Contains(routine)))
        {
            roots.Add(Unknown(routine, null));
            Account([routine]);
        }

        return roots;
    }

    /// <summary>The most calls of each node that the counts of its call sites allow.</summary>
    public static Dictionary<CallNode, double> CallsMade(IEnumerable<CallNode> callers)
    {
        var made = new Dictionary<CallNode, double>();
        void Add(CallNode node, double calls) => made[node] = made.GetValueOrDefault(node) + calls;
        void PassOn(CallNode node, double calls)
        {
            if (node is Dispatcher dispatcher && calls > 0)
            {
                dispatcher.Calls.ForEach(call =>
                    Add(call.Target, dispatcher.Repeats is null ? calls : double.PositiveInfinity)
                );
                dispatcher.Calls.ForEach(call =>
                    PassOn(call.Target, dispatcher.Repeats is null ? calls : double.PositiveInfinity)
                );
            }
        }

        foreach (var caller in callers.OfType<Routine>())
        {
            caller.Calls.ForEach(call => Add(call.Target, caller.Counts[call.Segment]));
        }

        made.ToList().ForEach(entry => PassOn(entry.Key, entry.Value));
        return made;
    }

    private Root? FixedRoot(Routine routine)
    {
        var marks = routine.Map.Segments[0].Marks;
        if (
            book.Stated(
                LimitKind.Calls,
                routine.Key,
                routine,
                0,
                routine.Entries / book.Demands,
                marks.ValueOf(MarkKind.Calls),
                why: ""
            ) is
            { Value: { } rate } limit
        )
        {
            book.Require(limit, routine.Entries, rate * book.Demands);
            return new Root(routine, rate, limit);
        }

        // Around demand methods, the entry point is set-up. With none, it is the demand.
        return routine.Map.Kind == MethodKind.Initializer || (routine.Map.IsEntryPoint && hasDemandMethods)
                ? Once(routine)
            : routine.Map.IsEntryPoint && KnowsDemands ? new Root(routine, Math.Max(1, routine.Entries / book.Demands))
            : null;
    }

    private Root Once(Routine routine) => new(routine, Math.Max(1, routine.Entries) / book.Demands);

    /// <summary>Whoever makes the demands must first make the object that serves them.</summary>
    private bool BuildsDemandObject(Routine routine) =>
        routine.Map.Signature.Contains("::.ctor(", StringComparison.Ordinal)
        && routine.Entries <= book.Processes
        && routines.Any(other => other.Map.IsDemand && other.TypeName == routine.TypeName);

    private Root Unknown(Routine routine, string? reason)
    {
        var bound = book.Open(
            LimitKind.Calls,
            routine.Key,
            routine,
            0,
            routine.Entries / book.Demands,
            $"It {reason ?? "was called by code that is not instrumented"}."
        );
        return Once(routine) with { Bound = bound };
    }
}
