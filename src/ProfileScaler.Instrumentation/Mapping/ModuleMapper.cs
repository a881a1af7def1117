using Mono.Cecil;
using ProfileScaler.Instrumentation.Loading;
using ProfileScaler.Instrumentation.Loops;
using ProfileScaler.Instrumentation.Segments;
using ProfileScaler.Instrumentation.Selection;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Selection;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Describes a module as a program map, which is all that analysis knows of it: each counted method's segments, with
/// their edges, calls and loop bounds. The module itself is not changed.
/// </summary>
/// <param name="module">The module.</param>
/// <param name="filter">Which types are to be counted.</param>
/// <param name="demands">The methods whose calls are demands.</param>
internal sealed class ModuleMapper(ModuleDefinition module, CodeFilter filter, DemandMethods demands)
{
    private readonly DelegateTypes delegateTypes = new();
    private readonly MemberNames names = new();

    // On an assembly, this attribute says who wrote its version information, and nothing of its code.
    private readonly AttributeScope generated = new("GeneratedCodeAttribute");

    /// <summary>The source files that the map refers to. <see cref="Map"/> fills it.</summary>
    public DocumentList Documents { get; } = new();

    /// <summary>All the methods that have code, in the order of the metadata. <see cref="Map"/> fills it.</summary>
    public List<MethodDefinition> Methods { get; } = [];

    /// <summary>The counted methods whose calls are demands. <see cref="Map"/> fills it.</summary>
    public List<MethodDefinition> DemandMethods { get; } = [];

    /// <summary>Makes the map, once. Segments that have statements get their lengths later, from the source.</summary>
    /// <param name="whenMapped">Is given each counted method in the map's order, and must not change it.</param>
    public AssemblyMap Map(Action<MethodBlocks> whenMapped)
    {
        // The code is read twice, one method at a time. The first reading gathers what depends on the whole module.
        var overrides = new OverrideFinder(module, names);
        var access = new AccessFinder(module, overrides);
        var ownerFinder = new MethodOwners(module);
        var sharedDelegates = new SharedDelegates(delegateTypes);
        foreach (var method in MethodBodies.In(module))
        {
            Methods.Add(method);
            access.Read(method);
            ownerFinder.Read(method);
            sharedDelegates.Read(method);
        }

        var owners = ownerFinder.Find(Methods);
        var (counted, uncounted) = Choose(owners);

        var keys = new MethodKeys(names);
        var calls = new CallFinder(delegateTypes, names);
        var described = ImmutableArray.CreateBuilder<MethodMap>(counted.Count);
        foreach (var method in MethodBodies.OneAtATime(counted))
        {
            var blocks = new MethodBlocks(method);
            var description = Describe(blocks, owners[method].Owner, keys, calls);
            described.Add(description with { Access = access.Of(method) });
            if (description.IsDemand)
            {
                DemandMethods.Add(method);
            }

            whenMapped(blocks);
        }

        return new AssemblyMap(module.Assembly.Name.Name, described.MoveToImmutable())
        {
            Documents = Documents.Describe(),
            Overrides = overrides.All,
            UncountedCalls = CallsMadeBy(uncounted, calls),
            References = References(),
            SharedDelegates = sharedDelegates.All,
            LengthsEstimated = !module.HasSymbols,
        };
    }

    // A method that is not counted can still call one that is, and the worst case has to allow for that.
    private static ImmutableArray<Call> CallsMadeBy(List<MethodDefinition> methods, CallFinder calls) =>
        [.. MethodBodies.OneAtATime(methods).SelectMany(method => calls.InUncounted(method)).Distinct()];

    private (List<MethodDefinition> Counted, List<MethodDefinition> Uncounted) Choose(
        Dictionary<MethodDefinition, Ownership> owners
    )
    {
        var ownerTypes = Methods.Select(method => owners[method].Owner.DeclaringType).Distinct();
        var selected = ownerTypes
            .Where(type => filter.Selects(CodeName.OfType(module.Assembly.Name.Name, type.FullName)))
            .ToHashSet();

        // A lambda, local function or state machine is counted only if the method that holds its source is.
        // 'Excluded' means that [ExcludeFromCodeCoverage] applies to the method, or to what holds it.
        bool IsCounted(MethodDefinition method) =>
            selected.Contains(owners[method].Owner.DeclaringType) && !owners[method].Excluded;

        return (Methods.FindAll(IsCounted), Methods.FindAll(method => !IsCounted(method)));
    }

    /// <summary>
    /// The assemblies and native libraries that the module refers to, apart from .NET's own. Any that is not
    /// instrumented is code outside, which might call back.
    /// </summary>
    private ImmutableArray<string> References()
    {
        var assemblies = module.AssemblyReferences.Select(reference => reference.Name);
        var nativeLibraries = module.ModuleReferences.Select(reference => reference.Name);
        return [.. assemblies.Where(name => !Platform.HasAssembly(name)).Concat(nativeLibraries).Distinct()];
    }

    private MethodMap Describe(MethodBlocks blocks, MethodDefinition owner, MethodKeys keys, CallFinder calls)
    {
        var method = blocks.Method;

        // This is null unless the method is a state machine's MoveNext whose dispatch is understood.
        var flow = StateMachineFlow.Of(blocks);
        var key = keys.Assign(blocks, owner);
        var segments = new SegmentMapper(blocks, flow, calls, Documents).Map();
        var boundedSegments = CountedLoops.WithBounds(blocks, segments);
        var isDemand = demands.Marks(method, owner);
        return new MethodMap(key, names.SignatureOf(method), Signatures.SourceName(owner), boundedSegments)
        {
            Parameters = Signatures.ShortParameters(owner),
            Kind = KindOf(method, owner, isStateMachine: flow is not null),
            Operands = new OperandFinder(blocks, flow, names).Find(),
            Handlers = HandlerFinder.In(blocks),
            IsEntryPoint = method == module.EntryPoint,
            IsDemand = isDemand,
            IsGenerated = generated.Covers(owner),
        };
    }

    private static MethodKind KindOf(MethodDefinition method, MethodDefinition owner, bool isStateMachine)
    {
        if (isStateMachine)
        {
            return MethodKind.StateMachine;
        }

        if (method.IsConstructor && method.IsStatic)
        {
            return MethodKind.Initializer;
        }

        return method == owner ? MethodKind.Ordinary : MethodKind.Nested;
    }
}
