using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Calls;

/// <summary>Resolves the signatures in a program's calls to the instrumented methods that they can run.</summary>
/// <remarks>
/// It errs towards too many targets: a virtual call leads to every override, unless its "receiver" is known. That is
/// the struct or enum on which the call is made, from which no type can derive.
/// </remarks>
internal sealed class CallTargets
{
    private readonly IReadOnlyList<Routine> routines;
    private readonly IReadOnlyList<AssemblyMap> assemblies;
    private readonly ILookup<string, Routine> routinesBySignature;

    /// <summary>For the signature of each virtual or interface method, the methods that override it.</summary>
    private readonly ILookup<string, Overrider> overridersOf;

    /// <summary>
    /// The virtual and interface methods that instrumented assemblies declare, and that have overrides.
    /// </summary>
    private readonly HashSet<string> ownSlots;

    /// <summary>The answers given so far, so that like calls share one dispatcher.</summary>
    private readonly Dictionary<Query, CallNode?> resolved = [];

    public CallTargets(IReadOnlyList<Routine> routines, IReadOnlyList<AssemblyMap> assemblies)
    {
        this.routines = routines;
        this.assemblies = assemblies;
        routinesBySignature = routines.ToLookup(routine => routine.Map.Signature);
        overridersOf = AllOverriders().ToLookup(overrider => overrider.Entry.Slot);

        var names = assemblies.Select(assembly => assembly.Name).ToHashSet();
        var ofOwnSlots = AllOverriders().Where(overrider => names.Contains(overrider.Entry.SlotAssembly));
        ownSlots = [.. ofOwnSlots.Select(overrider => overrider.Entry.Slot)];
    }

    /// <summary>
    /// What a call leads to: one method, a dispatcher if there are several, or null if none is instrumented.
    /// </summary>
    public CallNode? Of(Call call, string callingAssembly)
    {
        // A delegate that is made from a virtual method runs an override, just as a virtual call does.
        var isVirtual = call.Kind is CallKind.Virtual or CallKind.CreateDelegate;
        var query = new Query(call.Target, callingAssembly, isVirtual, call.Receiver);
        if (!resolved.TryGetValue(query, out var node))
        {
            node = NodeFor(CandidatesOf(query));
            resolved[query] = node;
        }

        return node;
    }

    /// <summary>
    /// Whether the method with a signature is instrumented, or is an abstract method of the program. To override one of
    /// .NET's methods does not make it so, since a call of it can still run .NET's own code.
    /// </summary>
    public bool IsInstrumented(string signature) =>
        routinesBySignature.Contains(signature) || ownSlots.Contains(signature);

    /// <summary>The methods that override one which no instrumented assembly declares, such as ToString.</summary>
    public List<Routine> OverridesOfOutsideMethods()
    {
        var instrumented = assemblies.Select(assembly => assembly.Name).ToHashSet();
        var overriders = AllOverriders().Where(overrider => !instrumented.Contains(overrider.Entry.SlotAssembly));
        return [.. overriders.SelectMany(MethodsOf).Distinct()];
    }

    /// <summary>The methods that no other instrumented method calls or makes a delegate of.</summary>
    public IEnumerable<Routine> MethodsWithNoCaller()
    {
        var called = new HashSet<Routine>();
        foreach (var caller in routines)
        {
            foreach (var call in caller.Map.Segments.SelectMany(segment => segment.Calls))
            {
                var callees = Of(call, caller.Assembly.Name)?.Methods ?? [];
                called.UnionWith(callees.Where(callee => callee != caller));
            }
        }

        return routines.Where(routine => !called.Contains(routine));
    }

    private static CallNode? NodeFor(List<Routine> candidates)
    {
        if (candidates.Count <= 1)
        {
            return candidates.FirstOrDefault();
        }

        var dispatcher = new Dispatcher();
        foreach (var candidate in candidates)
        {
            dispatcher.AddTarget(candidate);
        }

        return dispatcher;
    }

    private List<Routine> CandidatesOf(Query query)
    {
        var candidates = MethodsNamed(query.Signature, query.CallingAssembly);
        if (query.IsVirtual)
        {
            // The map pairs a slot with the overrides of its overrides too, so one look-up finds them all.
            var overrides = overridersOf[query.Signature].SelectMany(MethodsOf);
            candidates = candidates.Concat(overrides);
        }

        // The map names no receiver where an interface's default body might run in place of the receiver's own.
        if (query.Receiver is not null)
        {
            candidates = candidates.Where(candidate => candidate.TypeName == query.Receiver);
        }

        return [.. candidates.Distinct()];
    }

    private IEnumerable<Routine> MethodsOf(Overrider overrider) =>
        MethodsNamed(overrider.Entry.Method, overrider.Assembly);

    /// <summary>The methods that an assembly can mean by a signature. There is one for each recorded build.</summary>
    private IEnumerable<Routine> MethodsNamed(string signature, string assembly)
    {
        var inAnyAssembly = routinesBySignature[signature];
        var inSameAssembly = inAnyAssembly.Where(routine => routine.Assembly.Name == assembly).ToList();
        if (inSameAssembly.Count == 0)
        {
            return inAnyAssembly;
        }

        // Two assemblies can each have a type of the same name. Each mostly means its own, but can reach the other's
        // through 'var' or an extern alias, and a signature does not say which.
        var caller = inSameAssembly[0].Assembly;
        return inSameAssembly.Union(inAnyAssembly.Where(routine => IsVisibleFrom(caller, routine)));
    }

    /// <summary>
    /// Whether another assembly's code can name a method. Without call facts, it is taken that it can.
    /// </summary>
    private static bool IsVisibleFrom(AssemblyMap caller, Routine routine)
    {
        var isReferenced = !caller.HasCallFacts || caller.References.Contains(routine.Assembly.Name);
        var isPublic =
            !routine.Assembly.HasCallFacts || routine.Map.Access is MethodAccess.Public or MethodAccess.Runtime;
        return isReferenced && isPublic;
    }

    private IEnumerable<Overrider> AllOverriders() =>
        assemblies.SelectMany(assembly => assembly.Overrides.Select(entry => new Overrider(entry, assembly.Name)));

    /// <summary>An override, with the name of the assembly that holds the overriding method.</summary>
    private readonly record struct Overrider(Override Entry, string Assembly);

    /// <summary>All that decides where a call leads.</summary>
    private readonly record struct Query(string Signature, string CallingAssembly, bool IsVirtual, string? Receiver);
}
