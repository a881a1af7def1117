using Mono.Cecil;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>Finds what each virtual or interface call can reach. In doubt it finds too much, which only raises a bound.</summary>
internal sealed class OverrideFinder
{
    private readonly Dictionary<TypeDefinition, Ancestry> ancestries = [];
    private readonly Dictionary<TypeDefinition, ILookup<string, MethodDefinition>> slots = [];

    /// <summary>A type's base types and interfaces, and whether any of them could not be found.</summary>
    private sealed record Ancestry(List<TypeDefinition> Types, bool HasGaps);

    // A state machine is reached through the method that starts it, as its source reads.
    public ImmutableArray<Override> In(ModuleDefinition module) =>
        [.. module.GetTypes().Where(type => !GeneratedCode.IsStateMachine(type)).SelectMany(In).Distinct()];

    private IEnumerable<Override> In(TypeDefinition type)
    {
        var ancestry = AncestryOf(type);
        foreach (
            var method in type.Methods.Where(method => method.HasBody && (method.IsVirtual || method.HasOverrides))
        )
        {
            var overridden = ancestry
                .Types.SelectMany(ancestor => SlotsOf(ancestor)[method.Name])
                .Where(slot => MayMatch(slot, method));
            foreach (var slot in method.Overrides.Concat(overridden))
            {
                yield return Pair(slot, method);
            }

            if (ancestry.HasGaps)
            {
                yield return new Override(Slot: "", SlotAssembly: "", Signatures.Of(method));
            }
        }

        // A base class's method can implement an interface that only this type declares.
        foreach (
            var slot in type
                .Interfaces.Select(entry => entry.InterfaceType.Resolve())
                .OfType<TypeDefinition>()
                .SelectMany(contract => contract.Methods)
        )
        {
            var inherited = ancestry
                .Types.Where(ancestor => !ancestor.IsInterface)
                .SelectMany(ancestor => SlotsOf(ancestor)[slot.Name]);
            foreach (var method in inherited.Where(method => method.HasBody && MayMatch(slot, method)))
            {
                yield return Pair(slot, method);
            }
        }
    }

    private static Override Pair(MethodReference slot, MethodDefinition method) =>
        new(Signatures.Of(slot), slot.DeclaringType.Resolve()?.Module.Assembly.Name.Name ?? "", Signatures.Of(method));

    private static bool MayMatch(MethodDefinition slot, MethodDefinition method) =>
        slot.Parameters.Count == method.Parameters.Count
        && slot.Parameters.Zip(method.Parameters, (left, right) =>
                (Left: left.ParameterType, Right: right.ParameterType)
            )
            .All(pair =>
                pair.Left.ContainsGenericParameter
                || pair.Right.ContainsGenericParameter
                || Signatures.Of(pair.Left) == Signatures.Of(pair.Right)
            );

    private ILookup<string, MethodDefinition> SlotsOf(TypeDefinition type) =>
        slots.TryGetValue(type, out var found)
            ? found
            : slots[type] = type.Methods.Where(method => method.IsVirtual).ToLookup(method => method.Name);

    private Ancestry AncestryOf(TypeDefinition type)
    {
        if (ancestries.TryGetValue(type, out var known))
        {
            return known;
        }

        // Entered first, so that a damaged assembly whose types derive from each other cannot recurse for ever.
        ancestries[type] = new Ancestry([], HasGaps: true);
        var parents = type
            .Interfaces.Select(entry => entry.InterfaceType)
            .Append(type.BaseType)
            .OfType<TypeReference>()
            .Select(parent => parent.Resolve())
            .ToList();
        var found = parents.OfType<TypeDefinition>().ToList();
        return ancestries[type] = new Ancestry(
            [.. found.Concat(found.SelectMany(parent => AncestryOf(parent).Types)).Distinct()],
            found.Count < parents.Count || found.Exists(parent => AncestryOf(parent).HasGaps)
        );
    }
}
