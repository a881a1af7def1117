using ProfileScaler.Flow.Limits;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Calls;

/// <summary>Follows calls outwards from the roots, and notes what code that was not instrumented could call back.</summary>
internal sealed class CallLinker(
    IReadOnlyList<Routine> routines,
    IReadOnlyList<AssemblyMap> assemblies,
    CallTargets targets,
    Func<Routine, RoutineLimits> limitsOf
)
{
    private readonly HashSet<CallNode> reached = [];
    private readonly Queue<CallNode> pending = [];
    private readonly Dictionary<string, Dispatcher> delegates = [];
    private readonly List<(string Type, CallNode Target)> created = [];
    private readonly HashSet<string> escapedTypes = [];

    public List<CallNode> Nodes { get; } = [];

    /// <summary>The methods that code outside can call, each with the reason.</summary>
    public Dictionary<Routine, string> CalledFromOutside { get; } = [];

    /// <summary>The delegate types that can hold several methods, each with a place where that happens.</summary>
    public Dictionary<string, (Routine? Routine, int Segment)> Multicast { get; } = [];

    public IReadOnlyDictionary<string, Dispatcher> Delegates => delegates;

    /// <summary>The targets of calls whose result may be kept, and so enumerated more than once.</summary>
    public HashSet<CallNode> ResultKept { get; } = [];

    /// <summary>For each iterator method, the step from making the sequence to running its body.</summary>
    public Dictionary<Routine, List<Dispatcher>> Enumerations { get; } = [];

    public void Link(IEnumerable<Routine> starts)
    {
        starts.ToList().ForEach(Reach);
        foreach (var assembly in assemblies)
        {
            foreach (var call in assembly.UncountedCalls)
            {
                Escape(TargetOf(call, assembly.Name, null, 0), "is called by excluded code");
            }
        }

        var callbacks = assemblies
            .SelectMany(assembly =>
                assembly
                    .Overrides.Where(entry => !assemblies.Any(other => other.Name == entry.SlotAssembly))
                    .SelectMany(entry => targets.Named(entry.Method, assembly.Name))
            )
            .Distinct()
            .ToList();
        do
        {
            while (pending.TryDequeue(out var node))
            {
                Visit(node);
            }

            created
                .FindAll(entry =>
                    entry.Type == Call.AnyDelegate
                    || escapedTypes.Contains(entry.Type)
                    || escapedTypes.Contains(Call.AnyDelegate)
                )
                .ForEach(entry => Escape(entry.Target, "is a delegate that code outside can call"));

            // Outside code can call ToString or CompareTo on any type that is in use.
            var typesInUse = Nodes.OfType<Routine>().Select(routine => routine.TypeName).ToHashSet();
            callbacks
                .FindAll(routine => typesInUse.Contains(routine.TypeName))
                .ForEach(routine => Escape(routine, "overrides a method that code outside can call"));
        } while (pending.Count > 0);
    }

    /// <summary>The methods that nothing in the program calls.</summary>
    public IEnumerable<Routine> Uncalled()
    {
        var called = routines
            .SelectMany(
                routine => routine.Map.Segments.SelectMany(segment => segment.Calls),
                (routine, call) => (routine, Target: targets.Of(call, routine.Assembly.Name))
            )
            .SelectMany(entry => MethodsOf(entry.Target).Where(callee => callee != entry.routine))
            .ToHashSet();
        return routines.Where(routine => !called.Contains(routine));
    }

    public static IEnumerable<Routine> MethodsOf(CallNode? node) =>
        node is Routine routine ? [routine] : node?.Calls.SelectMany(call => MethodsOf(call.Target)) ?? [];

    private void Reach(CallNode node)
    {
        if (reached.Add(node))
        {
            Nodes.Add(node);
            pending.Enqueue(node);
        }
    }

    private void Escape(CallNode? node, string reason)
    {
        foreach (var routine in MethodsOf(node))
        {
            CalledFromOutside.TryAdd(routine, reason);
            Reach(routine);
        }
    }

    private void Visit(CallNode node)
    {
        if (node is Routine routine)
        {
            var limits = limitsOf(routine);
            foreach (var (index, segment) in routine.Map.Segments.Index().Where(entry => limits.IsLive(entry.Index)))
            {
                foreach (
                    var target in segment
                        .Calls.Select(call => TargetOf(call, routine.Assembly.Name, routine, index))
                        .OfType<CallNode>()
                )
                {
                    routine.Calls.Add(new CallEdge(index, target));
                }
            }
        }

        node.Calls.ForEach(call => Reach(call.Target));
    }

    private CallNode? TargetOf(Call call, string assembly, Routine? caller, int segment)
    {
        switch (call.Kind)
        {
            case CallKind.InvokeDelegate:
                if (caller is null)
                {
                    escapedTypes.Add(call.Target);
                }

                return Delegate(call.Target);
            case CallKind.CombineDelegates:
                Multicast.TryAdd(call.Target, (caller, segment));
                return null;
            case CallKind.CreateDelegate:
                Create(call, targets.Of(call, assembly));
                return null;
            case CallKind.Enumerable when caller is not null && targets.Of(call, assembly) is { } body:
                var enumeration = new Dispatcher { Calls = { new CallEdge(0, body) } };
                (Enumerations.TryGetValue(caller, out var known) ? known : Enumerations[caller] = []).Add(enumeration);
                return enumeration;
            default:
                var target = targets.Of(call, assembly);
                escapedTypes.UnionWith(targets.IsInside(call.Target) ? [] : call.Delegates);
                if (target is not null && !call.EnumeratedOnce)
                {
                    ResultKept.Add(target);
                }

                return target;
        }
    }

    private void Create(Call call, CallNode? target)
    {
        if (target is null)
        {
            return;
        }

        var type = Delegate(call.Delegates[0]);
        if (!type.Calls.Contains(new CallEdge(0, target)))
        {
            type.Calls.Add(new CallEdge(0, target));
            created.Add((call.Delegates[0], target));
            ResultKept.Add(target);
        }

        if (reached.Contains(type))
        {
            Reach(target);
        }

        if (call.PassedTo is { } callee && !targets.IsInside(callee))
        {
            Escape(
                target,
                $"is given to {callee.Split('(')[0].Split('`')[0].Replace("::", ".", StringComparison.Ordinal)}, which is not instrumented"
            );
        }
    }

    private Dispatcher Delegate(string type) =>
        delegates.TryGetValue(type, out var known) ? known : delegates[type] = new Dispatcher();
}
