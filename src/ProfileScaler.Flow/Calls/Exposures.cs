using ProfileScaler.Flow.Limits;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Calls;

/// <summary>
/// Finds the "exposed" methods: those that have callers which the call graph does not show. Only a method that is not
/// exposed can get a finite rate from its callers. See "Maximum rates" in docs/reference/worst-case.md.
/// </summary>
/// <remarks>
/// There are two kinds. A method that code outside is handed, or that the runtime calls, is unbounded unless the user
/// limits that very method. One that code outside must find for itself, by name or in a shared delegate, can also come
/// under one limit for its whole assembly. This class only notes them, with the first reason found; <c>RootFinder</c>
/// makes them roots. To note a method needlessly can only raise a bound.
/// </remarks>
/// <param name="graph">The call graph so far, in which the exposed methods are noted.</param>
/// <param name="routines">Every method of the program.</param>
/// <param name="assemblies">The instrumented assemblies.</param>
/// <param name="outside">What is known of the code outside.</param>
/// <param name="book">The record of limits.</param>
internal sealed class Exposures(
    CallGraph graph,
    IReadOnlyList<Routine> routines,
    IReadOnlyList<AssemblyMap> assemblies,
    OutsideCode outside,
    LimitBook book
)
{
    /// <summary>
    /// For each assembly met so far, the limit on outside calls of each method, or null if the user states none.
    /// </summary>
    private readonly Dictionary<string, Bound?> limitOfAssembly = [];

    /// <summary>A map with no call facts does not say which delegates are shared, so any may be.</summary>
    private readonly HashSet<DelegateType> sharedDelegates =
    [
        .. assemblies.SelectMany(assembly => assembly.HasCallFacts ? assembly.SharedDelegates : [DelegateType.Any]),
    ];

    /// <summary>Notes the methods that are exposed whatever else the program does.</summary>
    public void NoteOverridesAndStateMachines(CallTargets targets)
    {
        foreach (var routine in targets.OverridesOfOutsideMethods())
        {
            Note(routine, "overrides a method that code outside can call");
        }

        foreach (var routine in StateMachines.MethodsWithUnknownCalls(routines))
        {
            Note(routine, "belongs to a state machine that code outside drives");
        }
    }

    /// <summary>
    /// Notes the methods that are exposed by the code that has been linked so far. Linking an exposed method can expose
    /// more, so the caller repeats this until nothing is new. To note a method twice changes nothing.
    /// </summary>
    public void Update()
    {
        foreach (var target in graph.Delegates.TargetsInvokedOutside())
        {
            Note(target, "is a delegate that code outside can call");
        }

        foreach (var routine in routines)
        {
            // Each "Why" gives null if it does not apply to the method, and nothing is then noted.
            Note(routine, outside.WhyRuntimeCalls(routine));
            NoteFoundFromOutside(routine, outside.WhyCalledByName(routine));
        }

        var shared = outside.CanFindDelegates ? graph.Delegates.TargetsAmong(sharedDelegates) : [];
        foreach (var routine in shared.SelectMany(target => target.Methods))
        {
            NoteFoundFromOutside(routine, "is a delegate that is put where code outside may find it");
        }
    }

    /// <summary>Notes that code outside is handed a method, unless there is no reason to think so.</summary>
    /// <param name="node">The method, or a dispatcher that leads to several.</param>
    /// <param name="reason">Completes "It ..." in a message. If it is null, nothing is noted.</param>
    public void Note(CallNode node, string? reason)
    {
        if (reason is null)
        {
            return;
        }

        foreach (var routine in node.Methods)
        {
            graph.CalledFromOutside.TryAdd(routine, reason);
        }
    }

    /// <summary>
    /// Notes that code outside can find a method for itself, unless the user says that it calls none.
    /// </summary>
    private void NoteFoundFromOutside(Routine routine, string? reason)
    {
        // Each call of a demand method is a demand, whoever makes it, so its rate is already known.
        if (reason is null || routine.Map.IsDemand)
        {
            return;
        }

        var assembly = routine.Assembly.Name;
        if (!limitOfAssembly.TryGetValue(assembly, out var limit))
        {
            var key = LimitsFile.OutsideCallsKey(assembly);
            var site = new LimitSite(LimitKind.Calls, key, routine, Routine.EntrySegment, ObservedMean: null, Why: "");
            limit = book.AddIfStated(site, inComment: null);
            limitOfAssembly[assembly] = limit;
        }

        // Only a stated limit of 0 rules the calls out. With no limit, the method is noted, and is unbounded.
        if (limit?.Value != 0)
        {
            graph.FoundFromOutside.TryAdd(routine, new Discovery(reason, limit));
        }
    }
}
