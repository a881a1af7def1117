using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Loops;
using ProfileScaler.Instrumentation.Segments;
using ProfileScaler.Instrumentation.Selection;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>Describes a module's methods as a program map, and changes nothing.</summary>
internal sealed class ModuleMapper(ModuleDefinition module, CodeFilter filter, DemandMethods demands)
{
    /// <summary>The estimate used where there is no PDB. docs/recording.md says how it was measured.</summary>
    public const double InstructionsPerLine = 4.3;

    private readonly CallFinder calls = new();
    private readonly MethodKeys keys = new();

    public DocumentList Documents { get; } = new();

    /// <summary>The methods to be counted, in the map's order.</summary>
    public List<MethodBlocks> Counted { get; } = [];

    /// <summary>The map. Segments that have statements get their lengths later, from the source.</summary>
    public AssemblyMap Map()
    {
        var name = module.Assembly.Name.Name;
        var methods = module
            .GetTypes()
            .SelectMany(type => type.Methods)
            .Where(method => method.HasBody && method.Body.Instructions.Count > 0)
            .ToList();
        var owners = MethodOwners.Find(methods);
        var selected = methods.ToLookup(method =>
            filter.Selects(name, owners[method].Owner.DeclaringType) && !owners[method].Excluded
        );
        Counted.AddRange(selected[true].Select(method => new MethodBlocks(method)));
        return new AssemblyMap(name, [.. Counted.Select(method => Describe(method, owners[method.Method].Owner))])
        {
            Documents = Documents.Describe(),
            Overrides = new OverrideFinder().In(module),
            UncountedCalls =
            [
                .. selected[false].SelectMany(method => calls.In(method.Body.Instructions, [])).Distinct(),
            ],
            LengthsEstimated = !module.HasSymbols,
        };
    }

    private MethodMap Describe(MethodBlocks blocks, MethodDefinition owner)
    {
        var method = blocks.Method;
        var flow = StateMachineFlow.Of(blocks);
        return new MethodMap(
            keys.Next(blocks, owner),
            Signatures.Of(method),
            Signatures.SourceName(owner),
            CountedLoops.Bound(blocks, Segments(blocks, flow))
        )
        {
            Parameters = Signatures.ShortParameters(owner),
            Kind =
                flow is not null ? MethodKind.StateMachine
                : method is { IsConstructor: true, IsStatic: true } ? MethodKind.Initializer
                : method != owner ? MethodKind.Nested
                : MethodKind.Ordinary,
            IsEntryPoint = method == module.EntryPoint,
            IsDemand = demands.Marks(method, owner),
        };
    }

    private ImmutableArray<Segment> Segments(MethodBlocks method, StateMachineFlow? flow)
    {
        bool IsPlumbing(Block block) =>
            flow?.Plumbing.Contains(block.Index) == true || PlumbingPatterns.Match(method, block);

        var isUserCode = GeneratedCode.IsUserCode(method.Method, method.HasStatements);
        var statements = StatementFinder.Find(method, isUserCode, IsPlumbing, Documents);
        var edges = EdgeFinder.Find(method);
        var passed = DelegateArguments.In(method.Method.Body);
        var started = GeneratedCode.StartedStateMachine(method.Method) is { } machine
            ? CallFinder.Starting(method.Method, machine)
            : [];
        return
        [
            .. method.Blocks.Select(block => new Segment
            {
                Offset = block.Offset,
                Length = isUserCode && !method.HasStatements && !IsPlumbing(block) ? EstimateLength(block.Code) : 0,
                Statements = statements[block.Index],
                Edges = [.. flow?.Relabel(block.Index, edges[block.Index]) ?? edges[block.Index]],
                Calls = [.. calls.In(block.Code, passed), .. block.Index == 0 ? started : []],
            }),
        ];
    }

    private static double EstimateLength(IEnumerable<Instruction> code) =>
        code.Count(instruction => !instruction.IsGlue) / InstructionsPerLine;
}
