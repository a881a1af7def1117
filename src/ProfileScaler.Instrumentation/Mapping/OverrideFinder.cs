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
    /// <summary>
    /// Stands for a slot or assembly that cannot be found, and so is taken as outside the program. Code outside is then
    /// taken to call the method, which can only raise a bound.
    /// </summary>
    private const string Unknown = "";

    private readonly Dictionary<TypeDefinition, Ancestry> ancestries = [];
    private readonly Dictionary<TypeDefinition, ILookup<string, MethodDefinition>> virtualMethodsByName = [];
    private readonly ILookup<MethodDefinition, MethodReference?> slotsOf;

    public OverrideFinder(ModuleDefinition module, MemberNames names)
    {
        // A state machine is left out because it is reached through the method that starts it, as its source reads.
        var types = module.GetTypes().Where(type => !GeneratedCode.IsStateMachine(type));
        var pairs = types.SelectMany(PairsIn).ToList();
        All = [.. pairs.Select(pair => Describe(pair, names)).Distinct()];
        slotsOf = pairs.ToLookup(pair => pair.Method, pair => pair.Slot);
    }

    /// <summary>All of a type's base types and interfaces, and whether any of them could not be found.</summary>
    private sealed record Ancestry(List<TypeDefinition> Types, bool HasGaps);

    /// <summary>A method and a slot that it may fill. The slot is null if it may be one that cannot be found.</summary>
    private readonly record struct Pair(MethodReference? Slot, MethodDefinition Method);

    /// <summary>Each pair of a slot and a method of this module that may fill it, as the map stores them.</summary>
    public ImmutableArray<Override> All { get; }

    /// <summary>
    /// The slots that a method may fill. Those that cannot be found are left out here, but are in <c>All</c>.
    /// </summary>
    public IEnumerable<MethodDefinition> SlotsOf(MethodDefinition method) =>
        slotsOf[method].Select(slot => slot?.Resolve()).OfType<MethodDefinition>();

    private IEnumerable<Pair> PairsIn(TypeDefinition type)
    {
        var ancestry = AncestryOf(type);
        return OwnOverrides(type, ancestry).Concat(InheritedImplementations(type, ancestry));
    }

    private IEnumerable<Pair> OwnOverrides(TypeDefinition type, Ancestry ancestry)
    {
        foreach (var method in type.Methods.Where(CanOverride))
        {
            // These slots are named in the metadata, as for an explicit implementation of an interface.
            foreach (var slot in method.Overrides)
            {
                yield return new Pair(slot, method);
            }

            var ofSameName = VirtualMethodsNamed(method.Name, ancestry.Types);
            foreach (var slot in ofSameName.Where(slot => ParametersMayMatch(slot, method)))
            {
                yield return new Pair(slot, method);

                // What it overrides may itself fill a slot of another name, as VB's 'Implements' allows. A final method
                // cannot be overridden, so its slots do not pass to this one.
                foreach (var furtherSlot in slot.IsFinal ? [] : slot.Overrides.ToList())
                {
                    yield return new Pair(furtherSlot, method);
                }
            }

            // An ancestor that cannot be found might have a slot for the method as well.
            if (ancestry.HasGaps)
            {
                yield return new Pair(Slot: null, method);
            }
        }
    }

    // The implementation of a static interface member is not virtual, but does name its slot.
    private static bool CanOverride(MethodDefinition method) =>
        method.HasBody && (method.IsVirtual || method.HasOverrides);

    // A base class's method can implement an interface that only the derived type declares.
    private IEnumerable<Pair> InheritedImplementations(TypeDefinition type, Ancestry ancestry)
    {
        if (type.IsInterface || !type.HasInterfaces)
        {
            return [];
        }

        var baseClasses = ancestry.Types.FindAll(ancestor => !ancestor.IsInterface);
        var declared = type.Interfaces.Select(entry => entry.InterfaceType.Resolve()).ToList();
        var found = declared.OfType<TypeDefinition>().ToList();
        var interfaces = found.Concat(found.SelectMany(known => AncestryOf(known).Types)).Distinct();
        var pairs =
            from slot in interfaces.SelectMany(known => known.Methods)
            from method in VirtualMethodsNamed(slot.Name, baseClasses)
            where method.HasBody && ParametersMayMatch(slot, method)
            select new Pair(slot, method);

        // An interface that cannot be found might have a slot for any inherited method.
        var hasGaps = found.Count < declared.Count || found.Exists(known => AncestryOf(known).HasGaps);
        var inherited = hasGaps ? baseClasses.SelectMany(baseClass => baseClass.Methods).Where(CanOverride) : [];
        return pairs.Concat(inherited.Select(method => new Pair(Slot: null, method)));
    }

    private static Override Describe(Pair pair, MemberNames names)
    {
        var slot = pair.Slot is null ? Unknown : names.SignatureOf(pair.Slot);
        var slotAssembly = pair.Slot?.DeclaringType.Resolve()?.Module.Assembly.Name.Name ?? Unknown;
        return new Override(slot, slotAssembly, names.SignatureOf(pair.Method));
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
