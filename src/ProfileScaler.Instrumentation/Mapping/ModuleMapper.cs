using Mono.Cecil;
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

    /// <summary>The methods to be counted, in the map's order. <see cref="Map"/> fills it.</summary>
    public List<MethodBlocks> Counted { get; } = [];

    /// <summary>Makes the map, once. Segments that have statements get their lengths later, from the source.</summary>
    public AssemblyMap Map()
    {
        var assemblyName = module.Assembly.Name.Name;
        var methods = module.GetTypes().SelectMany(type => type.Methods).Where(HasCode).ToList();
        var owners = MethodOwners.Find(module.Assembly, methods);
        var ownerTypes = methods.Select(method => owners[method].Owner.DeclaringType).Distinct();
        var selected = ownerTypes
            .Where(type => filter.Selects(CodeName.OfType(assemblyName, type.FullName)))
            .ToHashSet();
        var uncounted = new List<MethodDefinition>();
        foreach (var method in methods)
        {
            // A lambda, local function or state machine is counted only if the method that holds its source is.
            // 'Excluded' means that [ExcludeFromCodeCoverage] applies to the method, or to what holds it.
            var ownership = owners[method];
            if (selected.Contains(ownership.Owner.DeclaringType) && !ownership.Excluded)
            {
                Counted.Add(new MethodBlocks(method));
            }
            else
            {
                uncounted.Add(method);
            }
        }

        var keys = new MethodKeys(names);
        var calls = new CallFinder(delegateTypes, names);
        var overrides = new OverrideFinder(module, names);
        var access = new AccessFinder(module, methods, overrides);
        var described = ImmutableArray.CreateBuilder<MethodMap>(Counted.Count);
        foreach (var method in Counted)
        {
            var description = Describe(method, owners[method.Method].Owner, keys, calls);
            described.Add(description with { Access = access.Of(method.Method) });
        }

        return new AssemblyMap(assemblyName, described.MoveToImmutable())
        {
            Documents = Documents.Describe(),
            Overrides = overrides.All,
            UncountedCalls = CallsMadeBy(uncounted, calls),
            References = References(),
            SharedDelegates = new SharedDelegates(delegateTypes).In(methods),
            LengthsEstimated = !module.HasSymbols,
        };
    }

    private static bool HasCode(MethodDefinition method) => method.HasBody && method.Body.Instructions.Count > 0;

    // A method that is not counted can still call one that is, and the worst case has to allow for that.
    private static ImmutableArray<Call> CallsMadeBy(List<MethodDefinition> methods, CallFinder calls) =>
        [.. methods.SelectMany(method => calls.InUncounted(method)).Distinct()];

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
