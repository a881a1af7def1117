using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>Describes each block of one method as a segment of the map, with its statements, edges and calls.</summary>
/// <param name="method">The method.</param>
/// <param name="flow">Where the method suspends and resumes, or null unless it is a state machine's body.</param>
/// <param name="calls">The finder of calls for the method's module.</param>
/// <param name="documents">The module's source files. Those that the method lies in are added to it.</param>
internal sealed class SegmentMapper(
    MethodBlocks method,
    StateMachineFlow? flow,
    CallFinder calls,
    DocumentList documents
)
{
    /// <summary>
    /// The estimate used where there is no PDB. docs/reference/recording.md says how it was measured.
    /// </summary>
    private const double InstructionsPerLine = 4.3;

    private readonly bool isUserCode = GeneratedCode.IsUserCode(method.Method, method.HasStatements);

    /// <summary>One segment for each block, in the same order.</summary>
    public ImmutableArray<Segment> Map()
    {
        var finder = new StatementFinder(method, isUserCode, IsPlumbing, documents);
        var statements = finder.Find();
        var edges = EdgeFinder.Find(method);

        // For each new delegate that goes straight into a call and nowhere else, this gives that call.
        var delegateReceivers = DelegateArguments.In(method.Method.Body);
        return
        [
            .. method.Blocks.Select(block => new Segment
            {
                Offset = block.Offset,
                Length = EstimatedLength(block),
                Statements = statements[block.Index],
                Edges = Labelled(block, edges[block.Index]),
                Calls = CallsOf(block, delegateReceivers),
                Throws = block.Last?.Code is Code.Throw or Code.Rethrow,
                Branch = BranchOf(block, isHidden: finder.EndingHidden.Contains(block.Index)),
            }),
        ];
    }

    /// <summary>Whether a block holds only code that the compiler added, and so has no length.</summary>
    private bool IsPlumbing(Block block)
    {
        var drivesStateMachine = flow is not null && flow.Plumbing.Contains(block.Index);
        return drivesStateMachine || PlumbingPatterns.Match(method, block);
    }

    /// <summary>
    /// The kind of conditional branch that ends a block. It serves to put decisions into the words of the source, so a
    /// method with no statements needs none.
    /// </summary>
    /// <param name="block">The block.</param>
    /// <param name="isHidden">Whether its last instruction belongs to no statement.</param>
    private BranchKind BranchOf(Block block, bool isHidden)
    {
        if (!method.HasStatements || block.Last is not { IsConditionalBranch: true } branch)
        {
            return BranchKind.None;
        }

        if (PlumbingPatterns.BranchesToPlumbing(method, block))
        {
            return BranchKind.Added;
        }

        return branch.Code switch
        {
            _ when isHidden => BranchKind.Hidden,
            Code.Brfalse or Code.Brfalse_S => BranchKind.IfZero,
            Code.Brtrue or Code.Brtrue_S => BranchKind.IfNotZero,
            _ => BranchKind.Other,
        };
    }

    private double EstimatedLength(Block block)
    {
        // A method that has statements gets its lengths later, from the source.
        if (method.HasStatements)
        {
            return 0;
        }

        if (!isUserCode || IsPlumbing(block))
        {
            return 0;
        }

        return block.Code.Count(instruction => !instruction.IsGlue) / InstructionsPerLine;
    }

    private ImmutableArray<Edge> Labelled(Block block, List<Edge> edges) =>
        flow is null ? [.. edges] : [.. flow.Relabel(block.Index, edges)];

    private ImmutableArray<Call> CallsOf(Block block, Dictionary<Instruction, Instruction> delegateReceivers)
    {
        var inCode = calls.In(method.Method, block, delegateReceivers);

        // The IL of an async method or iterator never calls its body, since library code does that. The call is
        // therefore added to block 0, which runs once each time the method is called.
        var stateMachine = block.Index == 0 ? GeneratedCode.StartedStateMachine(method.Method) : null;
        if (stateMachine is null)
        {
            return [.. inCode];
        }

        return [.. inCode, .. CallFinder.Starting(method.Method, stateMachine)];
    }
}
