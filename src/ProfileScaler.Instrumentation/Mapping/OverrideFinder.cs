using Mono.Cecil;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Finds the methods of a module that each virtual or interface call can reach. The method that such a call names is
/// its slot, and the result pairs each slot with the methods that may run in its place.
/// </summary>
/// <remarks>
/// A method is paired with every virtual method of its base types and interfaces that has its name and could have its
/// parameters, even one that it only hides. A pair too many lets a call reach more code, which can only raise a bound.
/// The technique is the project's own.
/// </remarks>
internal sealed class OverrideFinder
{
    /// <summary>Stands for a slot or assembly that cannot be found, and so is taken as outside the program.</summary>
    private const string Unknown = "";

    private readonly Dictionary<TypeDefinition, Ancestry> ancestries = [];
    private readonly Dictionary<TypeDefinition, ILookup<string, MethodDefinition>> virtualMethodsByName = [];

    /// <summary>All of a type's base types and interfaces, and whether any of them could not be found.</summary>
    private sealed record Ancestry(List<TypeDefinition> Types, bool HasGaps);

    public ImmutableArray<Override> In(ModuleDefinition module)
    {
        // A state machine is left out because it is reached through the method that starts it, as its source reads.
        var types = module.GetTypes().Where(type => !GeneratedCode.IsStateMachine(type));
        return [.. types.SelectMany(In).Distinct()];
    }

    private IEnumerable<Override> In(TypeDefinition type)
    {
        var ancestry = AncestryOf(type);
        return OwnOverrides(type, ancestry).Concat(InheritedImplementations(type, ancestry));
    }

    private IEnumerable<Override> OwnOverrides(TypeDefinition type, Ancestry ancestry)
    {
        foreach (var method in type.Methods.Where(CanOverride))
        {
            // These slots are named in the metadata, as for an explicit implementation of an interface.
            foreach (var slot in method.Overrides)
            {
                yield return Pair(slot, method);
            }

            foreach (var slot in VirtualMethodsNamed(method.Name, ancestry.Types))
            {
                if (ParametersMayMatch(slot, method))
                {
                    yield return Pair(slot, method);
                }
            }

            // An ancestor that cannot be found might have a slot for the method as well.
            if (ancestry.HasGaps)
            {
                yield return new Override(Slot: Unknown, SlotAssembly: Unknown, Signatures.Of(method));
            }
        }
    }

    // The implementation of a static interface member is not virtual, but does name its slot.
    private static bool CanOverride(MethodDefinition method) =>
        method.HasBody && (method.IsVirtual || method.HasOverrides);

    // A base class's method can implement an interface that only the derived type declares.
    private IEnumerable<Override> InheritedImplementations(TypeDefinition type, Ancestry ancestry)
    {
        var baseClasses = ancestry.Types.Where(ancestor => !ancestor.IsInterface);
        var interfaces = type.Interfaces.Select(entry => entry.InterfaceType.Resolve()).OfType<TypeDefinition>();
        foreach (var slot in interfaces.SelectMany(declared => declared.Methods))
        {
            foreach (var method in VirtualMethodsNamed(slot.Name, baseClasses))
            {
                if (method.HasBody && ParametersMayMatch(slot, method))
                {
                    yield return Pair(slot, method);
                }
            }
        }
    }

    private static Override Pair(MethodReference slot, MethodDefinition method)
    {
        var slotAssembly = slot.DeclaringType.Resolve()?.Module.Assembly.Name.Name ?? Unknown;
        return new Override(Signatures.Of(slot), slotAssembly, Signatures.Of(method));
    }

    private static bool ParametersMayMatch(MethodDefinition slot, MethodDefinition method)
    {
        if (slot.Parameters.Count != method.Parameters.Count)
        {
            return false;
        }

        for (var index = 0; index < slot.Parameters.Count; index++)
        {
            if (!MayBeSameType(slot.Parameters[index].ParameterType, method.Parameters[index].ParameterType))
            {
                return false;
            }
        }

        return true;
    }

    // Generic arguments are not worked out, so a type that has a generic parameter in it is taken to match any other.
    private static bool MayBeSameType(TypeReference left, TypeReference right) =>
        left.ContainsGenericParameter || right.ContainsGenericParameter || Signatures.Of(left) == Signatures.Of(right);

    private IEnumerable<MethodDefinition> VirtualMethodsNamed(string name, IEnumerable<TypeDefinition> types) =>
        types.SelectMany(type => VirtualMethodsOf(type)[name]);

    private ILookup<string, MethodDefinition> VirtualMethodsOf(TypeDefinition type)
    {
        if (!virtualMethodsByName.TryGetValue(type, out var byName))
        {
            byName = type.Methods.Where(method => method.IsVirtual).ToLookup(method => method.Name);
            virtualMethodsByName[type] = byName;
        }

        return byName;
    }

    private Ancestry AncestryOf(TypeDefinition type)
    {
        if (ancestries.TryGetValue(type, out var known))
        {
            return known;
        }

        // This stand-in ends the recursion if a damaged assembly has types that derive from each other.
        ancestries[type] = new Ancestry([], HasGaps: true);

        var declaredParents = ParentsOf(type);
        var parents = declaredParents.Select(parent => parent.Resolve()).OfType<TypeDefinition>().ToList();
        var parentAncestries = parents.ConvertAll(AncestryOf);

        var furtherAncestors = parentAncestries.SelectMany(inherited => inherited.Types);
        var isParentMissing = parents.Count < declaredParents.Count;
        var hasGaps = isParentMissing || parentAncestries.Exists(inherited => inherited.HasGaps);
        var ancestry = new Ancestry([.. parents.Concat(furtherAncestors).Distinct()], hasGaps);
        ancestries[type] = ancestry;
        return ancestry;
    }

    /// <summary>The interfaces that a type declares, and then its base type if it has one.</summary>
    private static List<TypeReference> ParentsOf(TypeDefinition type)
    {
        var interfaces = type.Interfaces.Select(entry => entry.InterfaceType);
        return [.. interfaces.Append(type.BaseType).OfType<TypeReference>()];
    }
}
