using ProfileScaler.Flow.Limits;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Calls;

/// <summary>
/// Builds the call graph, by following calls outwards from some methods until nothing new is found. It also notes which
/// methods "code outside", meaning any code that is not instrumented, could call back.
/// </summary>
/// <remarks>
/// The graph errs towards too many calls: a virtual call leads to every override, and a delegate to every method made
/// into a delegate of its type. A call by reflection is not seen here, but <see cref="RootFinder"/> notices one that
/// happened in the recorded profile. The method is the project's own.
/// </remarks>
/// <param name="graph">The graph to fill in.</param>
/// <param name="assemblies">The instrumented assemblies.</param>
/// <param name="targets">Resolves the signatures in their calls.</param>
/// <param name="limitsOf">Gives a method's limits, which say which of its segments can run.</param>
internal sealed class CallLinker(
    CallGraph graph,
    IReadOnlyList<AssemblyMap> assemblies,
    CallTargets targets,
    Func<Routine, RoutineLimits> limitsOf
)
{
    private readonly HashSet<CallNode> reached = [];
    private readonly Queue<CallNode> unvisited = [];

    /// <summary>Adds to the graph the given methods, what excluded code calls, and all that those lead to.</summary>
    public void Link(IEnumerable<Routine> starts)
    {
        foreach (var routine in starts)
        {
            Reach(routine);
        }

        LinkCallsOfExcludedCode();

        // A method that code outside calls back can hand out further methods, so this repeats until none is new.
        var overrides = targets.OverridesOfOutsideMethods();
        do
        {
            while (unvisited.Count > 0)
            {
                var node = unvisited.Dequeue();
                Visit(node);
            }

            NoteDelegatesCalledFromOutside();
            NoteOverridesCalledFromOutside(overrides);
        } while (unvisited.Count > 0);
    }

    private void LinkCallsOfExcludedCode()
    {
        foreach (var assembly in assemblies)
        {
            var place = CallPlace.InExcludedCode(assembly.Name);
            foreach (var call in assembly.UncountedCalls)
            {
                var target = LinkCall(call, place);
                if (target is not null)
                {
                    NoteCalledFromOutside(target, "is called by excluded code");
                }
            }
        }
    }

    private void NoteDelegatesCalledFromOutside()
    {
        foreach (var target in graph.Delegates.TargetsInvokedOutside())
        {
            NoteCalledFromOutside(target, "is a delegate that code outside can call");
        }
    }

    /// <summary>Code outside can call an override such as ToString or CompareTo on any type that is in use.</summary>
    private void NoteOverridesCalledFromOutside(List<Routine> overrides)
    {
        var typesInUse = graph.Nodes.OfType<Routine>().Select(routine => routine.TypeName).ToHashSet();
        foreach (var routine in overrides.Where(routine => typesInUse.Contains(routine.TypeName)))
        {
            NoteCalledFromOutside(routine, "overrides a method that code outside can call");
        }
    }

    private void NoteCalledFromOutside(CallNode node, string reason)
    {
        foreach (var routine in node.Methods)
        {
            graph.CalledFromOutside.TryAdd(routine, reason);
            Reach(routine);
        }
    }

    /// <summary>Adds a node to the graph, to be visited later, unless it is already there.</summary>
    private void Reach(CallNode node)
    {
        var isNew = reached.Add(node);
        if (isNew)
        {
            graph.Nodes.Add(node);
            unvisited.Enqueue(node);
        }
    }

    private void Visit(CallNode node)
    {
        if (node is Routine routine)
        {
            LinkCallsOf(routine);
        }

        foreach (var call in node.Calls)
        {
            Reach(call.Target);
        }
    }

    /// <summary>Gives a method an edge for each call that can run and that leads to instrumented code.</summary>
    private void LinkCallsOf(Routine routine)
    {
        var limits = limitsOf(routine);
        var segments = routine.Map.Segments;
        foreach (var segment in Enumerable.Range(0, segments.Length).Where(limits.IsLive))
        {
            foreach (var call in segments[segment].Calls)
            {
                var target = LinkCall(call, new CallPlace(routine.Assembly.Name, routine, segment));
                if (target is not null)
                {
                    routine.Calls.Add(new CallEdge(segment, target));
                }
            }
        }
    }

    /// <summary>Notes what a call shows, and returns the node that it runs, or null if it runs none.</summary>
    private CallNode? LinkCall(Call call, CallPlace place)
    {
        switch (call.Kind)
        {
            case CallKind.InvokeDelegate:
                return LinkDelegateInvocation(call.Target, place);
            case CallKind.CombineDelegates:
                graph.Delegates.NoteCombined(call.Target, place);
                return null;
            case CallKind.CreateDelegate:
                LinkDelegateCreation(call, place);
                return null;
            default:
                return LinkMethodCall(call, place);
        }
    }

    private Dispatcher LinkDelegateInvocation(string type, CallPlace place)
    {
        var isInExcludedCode = place.Caller is null;
        if (isInExcludedCode)
        {
            graph.Delegates.NoteInvokedOutside(type);
        }

        return graph.Delegates.GetOrAddDispatcher(type);
    }

    private void LinkDelegateCreation(Call call, CallPlace place)
    {
        var target = targets.Of(call, place.Assembly);
        if (target is null)
        {
            return;
        }

        var type = call.Delegates[0];
        graph.Delegates.NoteCreated(type, target);

        // Nothing is known of what becomes of a delegate's result.
        graph.ResultMayBeKept.Add(target);

        // The type's dispatcher may have been visited before it had this target.
        if (reached.Contains(graph.Delegates.Dispatchers[type]))
        {
            Reach(target);
        }

        if (call.PassedTo is not null && !targets.IsInstrumented(call.PassedTo))
        {
            NoteCalledFromOutside(target, $"is given to {ShortName(call.PassedTo)}, which is not instrumented");
        }
    }

    private CallNode? LinkMethodCall(Call call, CallPlace place)
    {
        var target = targets.Of(call, place.Assembly);
        if (call.Kind == CallKind.Enumerable && place.Caller is not null && target is not null)
        {
            return AddEnumeration(iterator: place.Caller, body: target);
        }

        // Code outside may invoke any delegate that it is given.
        if (!targets.IsInstrumented(call.Target))
        {
            foreach (var type in call.Delegates)
            {
                graph.Delegates.NoteInvokedOutside(type);
            }
        }

        if (target is not null && !call.EnumeratedOnce)
        {
            graph.ResultMayBeKept.Add(target);
        }

        return target;
    }

    /// <summary>An iterator's body runs at each enumeration, so a dispatcher that can repeat leads to it.</summary>
    private Dispatcher AddEnumeration(Routine iterator, CallNode body)
    {
        var enumeration = new Dispatcher();
        enumeration.AddTarget(body);
        graph.Enumerations.TryAdd(iterator, []);
        graph.Enumerations[iterator].Add(enumeration);
        return enumeration;
    }

    /// <summary>A signature for a message, cut at its parameters or at its first generic part.</summary>
    private static string ShortName(string signature)
    {
        var beforeParameters = signature.Split('(')[0];
        var beforeGenericArity = beforeParameters.Split('`')[0];
        return beforeGenericArity.Replace("::", ".", StringComparison.Ordinal);
    }
}
