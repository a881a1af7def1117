using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Calls;

/// <summary>Resolves the signatures in a map's calls. Null is a method that was not instrumented.</summary>
internal sealed class CallTargets
{
    private readonly ILookup<string, Routine> bySignature;
    private readonly ILookup<string, (string Method, string Assembly)> overrides;
    private readonly Dictionary<(string Signature, string Assembly, bool IsVirtual), CallNode?> known = [];

    public CallTargets(IReadOnlyList<Routine> routines, IEnumerable<AssemblyMap> assemblies)
    {
        bySignature = routines.ToLookup(routine => routine.Map.Signature);
        overrides = assemblies
            .SelectMany(assembly => assembly.Overrides, (assembly, entry) => (entry, assembly.Name))
            .ToLookup(pair => pair.entry.Slot, pair => (pair.entry.Method, pair.Name));
    }

    /// <summary>Two assemblies can each have a type of one name, and a caller means its own.</summary>
    public IEnumerable<Routine> Named(string signature, string caller) =>
        bySignature[signature].Any(routine => routine.Assembly.Name == caller)
            ? bySignature[signature].Where(routine => routine.Assembly.Name == caller)
            : bySignature[signature];

    public CallNode? Of(Call call, string caller)
    {
        var isVirtual = call.Kind is CallKind.Virtual or CallKind.CreateDelegate;
        if (!known.TryGetValue((call.Target, caller, isVirtual), out var node))
        {
            var candidates = Named(call.Target, caller)
                .Concat(
                    isVirtual ? overrides[call.Target].SelectMany(entry => Named(entry.Method, entry.Assembly)) : []
                )
                .Distinct()
                .ToList();
            if (candidates.Count > 1)
            {
                node = new Dispatcher();
                node.Calls.AddRange(candidates.Select(candidate => new CallEdge(0, candidate)));
            }

            known[(call.Target, caller, isVirtual)] = node ??= candidates.FirstOrDefault();
        }

        return node;
    }

    /// <summary>Whether a call is known to stay in instrumented code.</summary>
    public bool IsInside(string signature) =>
        bySignature.Contains(signature) || overrides[signature].Any(entry => bySignature.Contains(entry.Method));
}
