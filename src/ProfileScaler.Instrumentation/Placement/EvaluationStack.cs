using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Placement;

/// <summary>
/// Follows the IL evaluation stack through a whole method, to find where it is empty, and which values are pending at
/// the start of each block.
/// </summary>
/// <remarks>
/// A value is pending if it comes from a call or from memory, and the JIT has had no reason yet to store it anywhere.
/// The JIT stores all values where jumps meet, so only a block that is entered by running on from the one before it can
/// have pending values. One pass from first instruction to last is enough, since ECMA-335, III.1.7.5, requires that
/// the stack's depth at every instruction can be found in that way.
/// <para>
/// A probe parks pending values in shared locals, and loads them again, so that the JIT need not give each a stack slot
/// of its own. To misjudge whether a value is pending costs only a slot or a needless store. A wrong type would change
/// the value, so nothing is parked unless every type is known.
/// </para>
/// </remarks>
internal sealed class EvaluationStack
{
    /// <summary>A value of which nothing is known, and which the JIT has stored.</summary>
    private static readonly Value Stored = new(Type: null, IsPending: false);

    private readonly MethodDefinition method;
    private readonly HashSet<Instruction> emptyBefore = [];
    private readonly Dictionary<int, List<TypeReference>> pendingByBlock = [];

    /// <summary>The depth of the stack at each instruction that a jump or an exception leads to.</summary>
    private readonly Dictionary<Instruction, int> depthOnArrival = [];

    /// <summary>The values before the instruction that the pass has reached, with the top one last.</summary>
    private readonly List<Value> values = [];

    /// <summary>The types of the values that the latest instruction took.</summary>
    private readonly List<TypeReference?> operandTypes = [];

    public EvaluationStack(MethodBlocks blocks)
    {
        method = blocks.Method;
        NoteHandlers();
        foreach (var block in blocks.Blocks.Where(block => block.Code.Count > 0))
        {
            Enter(block);
            foreach (var instruction in block.Code)
            {
                Apply(instruction);
            }
        }
    }

    /// <summary>
    /// Whether a block is entered only by running on from the instruction before it. The JIT stores all values where
    /// jumps meet and at a conditional branch, and a method's first block has none.
    /// </summary>
    public static bool MayStartWithPendingValues(Block block) =>
        block.Code.Count > 0
        && !block.IsMeetingPoint
        && block.Code[0].Previous is { FallsThrough: true, IsConditionalBranch: false };

    /// <summary>Whether the stack holds no value when an instruction is reached, as between two statements.</summary>
    public bool IsEmptyBefore(Instruction instruction) => emptyBefore.Contains(instruction);

    /// <summary>
    /// The types of locals that could hold the values at a block's start, from the lowest pending value to the top.
    /// It is empty if no value is pending, or if the type of any of them is not known.
    /// </summary>
    public IReadOnlyList<TypeReference> PendingTypesAt(Block block) =>
        pendingByBlock.GetValueOrDefault(block.Index) ?? [];

    // A catch block and both parts of a filter start with the exception on the stack.
    private void NoteHandlers()
    {
        foreach (var handler in method.Body.ExceptionHandlers)
        {
            var getsException = handler.HandlerType is ExceptionHandlerType.Catch or ExceptionHandlerType.Filter;
            depthOnArrival[handler.HandlerStart] = getsException ? 1 : 0;
            if (handler.FilterStart is not null)
            {
                depthOnArrival[handler.FilterStart] = 1;
            }
        }
    }

    private void Enter(Block block)
    {
        var first = block.Code[0];
        var isJumpedTo = block.IsMeetingPoint || first.Previous is { FallsThrough: false };
        if (isJumpedTo)
        {
            // Each way in may bring values of other types, so only the depth is kept. Where nothing runs on into the
            // block and no earlier jump leads to it, the same rule of ECMA-335 makes the stack empty.
            var depth = first.Previous is { FallsThrough: false }
                ? depthOnArrival.GetValueOrDefault(first)
                : values.Count;
            values.Clear();
            values.AddRange(Enumerable.Repeat(Stored, depth));
            return;
        }

        if (MayStartWithPendingValues(block))
        {
            NotePending(block);
        }

        // Whatever was pending is taken to be in a local from here on: the JIT's own, or the one that a probe uses.
        for (var i = 0; i < values.Count; i++)
        {
            values[i] = values[i] with { IsPending = false };
        }
    }

    private void NotePending(Block block)
    {
        // A value can be taken off the stack only after all those above it, so they are parked too.
        var fromLowestPending = values.SkipWhile(value => !value.IsPending).ToList();
        if (fromLowestPending.Count > 0 && fromLowestPending.TrueForAll(value => value.Type is not null))
        {
            pendingByBlock[block.Index] = fromLowestPending.ConvertAll(value => value.Type!);
        }
    }

    private void Apply(Instruction instruction)
    {
        if (values.Count == 0)
        {
            emptyBefore.Add(instruction);
        }

        var taken = Math.Min(StackEffects.Pops(instruction, method), values.Count);
        var anyIsPending = false;
        operandTypes.Clear();
        for (var i = values.Count - taken; i < values.Count; i++)
        {
            operandTypes.Add(values[i].Type);
            anyIsPending |= values[i].IsPending;
        }

        values.RemoveRange(values.Count - taken, taken);

        if (instruction.Code == Code.Dup)
        {
            // The JIT stores a value in order to use it twice.
            var copy = new Value(operandTypes.FirstOrDefault(), IsPending: false);
            values.AddRange([copy, copy]);
        }
        else if (StackEffects.Pushes(instruction))
        {
            var type = HoldingTypes.OfResult(instruction, method, operandTypes);
            var isPending = StackEffects.CallsOrReadsMemory(instruction) || anyIsPending;
            values.Add(new Value(type, isPending && instruction.Code != Code.Newobj));
        }

        foreach (var target in instruction.Targets)
        {
            depthOnArrival[target] = values.Count;
        }
    }

    /// <param name="Type">The type of a local that could hold it, or null if that is not known.</param>
    /// <param name="IsPending">Whether the JIT has yet to store it. What <c>new</c> gives is always stored.</param>
    private readonly record struct Value(TypeReference? Type, bool IsPending);
}
