using Mono.Cecil;
using ProfileScaler.Instrumentation.Loops;
using ProfileScaler.Instrumentation.Segments;
using ProfileScaler.Instrumentation.Selection;
using ProfileScaler.Profiles.Maps;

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
    private readonly CallFinder calls = new();
    private readonly MethodKeys keys = new();

    /// <summary>The source files that the map refers to. <see cref="Map"/> fills it.</summary>
    public DocumentList Documents { get; } = new();

    /// <summary>The methods to be counted, in the map's order. <see cref="Map"/> fills it.</summary>
    public List<MethodBlocks> Counted { get; } = [];

    /// <summary>Makes the map, once. Segments that have statements get their lengths later, from the source.</summary>
    public AssemblyMap Map()
    {
        var assemblyName = module.Assembly.Name.Name;
        var methods = module.GetTypes().SelectMany(type => type.Methods).Where(HasCode).ToList();
        var owners = MethodOwners.Find(methods);
        var uncounted = new List<MethodDefinition>();
        foreach (var method in methods)
        {
            // A lambda, local function or state machine is counted only if the method that holds its source is.
            var ownership = owners[method];
            var isSelected = filter.Selects(assemblyName, ownership.Owner.DeclaringType);
            if (isSelected && !ownership.Excluded)
            {
                Counted.Add(new MethodBlocks(method));
            }
            else
            {
                uncounted.Add(method);
            }
        }

        var described = ImmutableArray.CreateBuilder<MethodMap>(Counted.Count);
        foreach (var method in Counted)
        {
            described.Add(Describe(method, owners[method.Method].Owner));
        }

        return new AssemblyMap(assemblyName, described.MoveToImmutable())
        {
            Documents = Documents.Describe(),
            Overrides = new OverrideFinder().In(module),
            UncountedCalls = CallsMadeBy(uncounted),
            LengthsEstimated = !module.HasSymbols,
        };
    }

    private static bool HasCode(MethodDefinition method) => method.HasBody && method.Body.Instructions.Count > 0;

    // A method that is not counted can still call one that is, and the worst case has to allow for that.
    private ImmutableArray<Call> CallsMadeBy(List<MethodDefinition> methods) =>
        [.. methods.SelectMany(method => calls.In(method.Body.Instructions, receivers: [])).Distinct()];

    private MethodMap Describe(MethodBlocks blocks, MethodDefinition owner)
    {
        var method = blocks.Method;
        var flow = StateMachineFlow.Of(blocks);
        var key = keys.Assign(blocks, owner);
        var segments = new SegmentMapper(blocks, flow, calls, Documents).Map();
        var boundedSegments = CountedLoops.WithBounds(blocks, segments);
        var isDemand = demands.Marks(method, owner);
        return new MethodMap(key, Signatures.Of(method), Signatures.SourceName(owner), boundedSegments)
        {
            Parameters = Signatures.ShortParameters(owner),
            Kind = KindOf(method, owner, isStateMachine: flow is not null),
            Operands = new OperandFinder(blocks, flow).Find(),
            IsEntryPoint = method == module.EntryPoint,
            IsDemand = isDemand,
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
