using ProfileScaler.Flow.Limits;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Calls;

/// <summary>
/// Builds the call graph, by following calls outwards from some methods, and from all that <see cref="Exposures"/>
/// finds, until nothing new turns up.
/// </summary>
/// <remarks>
/// <para>
/// The graph errs towards too many calls: a virtual call leads to every override, and a delegate to every method made
/// into a delegate of its type. A call that is assumed away, as by reflection on a private method, is not seen here,
/// but <see cref="RootFinder"/> notices one that happened in the recorded profile. The approach is the project's own.
/// </para>
/// <para>
/// Code that is not instrumented has no nodes, so a call of it gets no edge. Whatever it may call back is noted as
/// exposed instead, and is then unbounded unless the user limits it.
/// </para>
/// </remarks>
/// <param name="graph">The graph to fill in.</param>
/// <param name="targets">Resolves the signatures in calls.</param>
/// <param name="outside">Is told of each call of code that is not instrumented.</param>
/// <param name="exposures">Finds the methods that such code can call.</param>
/// <param name="limitsOf">Gives a method's limits, which say which of its segments can run.</param>
internal sealed class CallLinker(
    CallGraph graph,
    CallTargets targets,
    OutsideCode outside,
    Exposures exposures,
    Func<Routine, RoutineLimits> limitsOf
)
{
    private readonly HashSet<CallNode> reached = [];
    private readonly Queue<CallNode> unvisited = [];

    /// <summary>Adds to the graph the given methods, the exposed ones, and all that those lead to.</summary>
    public void Link(IEnumerable<Routine> starts, IEnumerable<AssemblyMap> assemblies)
    {
        ReachAll(starts);
        LinkCallsOfExcludedCode(assemblies);
        exposures.NoteOverridesAndStateMachines(targets);

        // A method that code outside calls can expose further methods, so this repeats until none is new.
        do
        {
            while (unvisited.Count > 0)
            {
                var node = unvisited.Dequeue();
                Visit(node);
            }

            exposures.Update();
            ReachAll(graph.Exposed);
        } while (unvisited.Count > 0);
    }

    /// <summary>Excluded methods have no counters and no known rate, so all that they call is exposed.</summary>
    private void LinkCallsOfExcludedCode(IEnumerable<AssemblyMap> assemblies)
    {
        foreach (var assembly in assemblies)
        {
            var place = CallPlace.InExcludedCode(assembly);
            foreach (var call in assembly.UncountedCalls)
            {
                var target = LinkCall(call, place);
                if (target is not null)
                {
                    exposures.Note(target, "is called by excluded code");
                }
            }
        }
    }

    private void ReachAll(IEnumerable<CallNode> nodes)
    {
        foreach (var node in nodes)
        {
            Reach(node);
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

        ReachAll(node.Callees);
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
                var target = LinkCall(call, new CallPlace(routine.Assembly, routine, segment));
                if (target is not null)
                {
                    routine.Calls.Add(new CallEdge(segment, target, IsDirect: call.Kind == CallKind.Direct));
                }
            }
        }
    }

    /// <summary>
    /// Notes what a call shows, and returns the node that it runs. That is null if it runs no instrumented code, or
    /// only makes or combines delegates, whose targets run where they are invoked.
    /// </summary>
    private CallNode? LinkCall(Call call, CallPlace place)
    {
        switch (call.Kind)
        {
            case CallKind.InvokeDelegate:
                return LinkDelegateInvocation(call.InvokedType(), place);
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

    private Dispatcher LinkDelegateInvocation(DelegateType type, CallPlace place)
    {
        var isInExcludedCode = place.Caller is null;
        if (isInExcludedCode)
        {
            graph.Delegates.NoteInvokedOutside(type);
        }

        return graph.Delegates.GetOrAddDispatcher(type);
    }

    /// <summary>
    /// Notes the method that a new delegate holds, so that each invocation of its type can lead there.
    /// </summary>
    private void LinkDelegateCreation(Call call, CallPlace place)
    {
        if (!targets.IsInstrumented(call.Target))
        {
            outside.NoteCall(call.Target, place.Assembly);
            graph.Delegates.NoteOutsideTarget(call.Target);
        }

        var target = targets.Of(call, place.Assembly.Name);
        if (target is null)
        {
            return;
        }

        // A creation names the one type that it makes. Any stands for a function pointer or an unknown type.
        var type = call.DelegateTypes().FirstOrDefault(DelegateType.Any);
        var dispatchers = graph.Delegates.NoteCreated(type, target);

        // Nothing is known of what becomes of a delegate's result. If it is a sequence, it may be enumerated again.
        graph.ResultMayBeKept.Add(target);

        // A dispatcher may have been visited before it had this target.
        if (dispatchers.Exists(reached.Contains))
        {
            Reach(target);
        }

        // PassedTo is the method that the new delegate goes straight into, or null if it goes anywhere else.
        if (call.PassedTo is not null && !targets.IsInstrumented(call.PassedTo))
        {
            exposures.Note(target, $"is given to {OutsideCode.ShortName(call.PassedTo)}, which is not instrumented");
        }
    }

    /// <summary>
    /// Links a direct or virtual call, or the start of a state machine. It gives null if no target is instrumented.
    /// </summary>
    private CallNode? LinkMethodCall(Call call, CallPlace place)
    {
        var target = targets.Of(call, place.Assembly.Name);

        // This kind of call leads from an iterator method to its state machine. If the iterator is excluded, there is
        // no caller, and the target is exposed instead.
        if (call.Kind == CallKind.Enumerable && place.Caller is not null && target is not null)
        {
            return AddEnumeration(iterator: place.Caller, body: target);
        }

        // Code outside may invoke any delegate that it is given.
        if (!targets.IsInstrumented(call.Target))
        {
            outside.NoteCall(call.Target, place.Assembly);
            foreach (var type in call.DelegateTypes())
            {
                graph.Delegates.NoteInvokedOutside(type);
            }
        }

        // A result that goes straight to a foreach is enumerated once. A map with no call facts claims that on too
        // little evidence, so it is not believed.
        var isEnumeratedOnce = call.EnumeratedOnce && place.Assembly.HasCallFacts;
        if (target is not null && !isEnumeratedOnce)
        {
            graph.ResultMayBeKept.Add(target);
        }

        return target;
    }

    /// <summary>
    /// An iterator's body runs at each enumeration, so a dispatcher leads to it. <c>Repetitions</c> later makes that
    /// dispatcher repeat if the sequence may be kept.
    /// </summary>
    private Dispatcher AddEnumeration(Routine iterator, CallNode body)
    {
        var enumeration = new Dispatcher();
        enumeration.AddTarget(body);
        graph.Enumerations.TryAdd(iterator, []);
        graph.Enumerations[iterator].Add(enumeration);
        return enumeration;
    }
}
