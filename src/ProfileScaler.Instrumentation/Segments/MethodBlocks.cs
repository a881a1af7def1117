using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>A method's instructions, cut into blocks. Each block is the code of one segment.</summary>
/// <remarks>
/// A block is entered only at its first instruction, its leader, and branches only at its last. It is also cut at the
/// first statement after a call, so that a call which throws does not credit the statements that it skipped. Block 0
/// is entered once for each call of the method, and in no other way. See docs/reference/recording.md.
/// </remarks>
internal sealed class MethodBlocks
{
    /// <summary>The offset of each block, in order. An empty first block has -1, as nothing jumps to it.</summary>
    private readonly int[] offsets;

    public MethodBlocks(MethodDefinition method)
    {
        Method = method;
        Instructions = method.Body.Instructions.ToArray();
        SequencePoints = new SequencePointTable(method);
        HasStatements = method.DebugInformation.SequencePoints.Any(point => !point.IsHidden);
        Cut(Instructions);
        offsets = [.. Blocks.Select(block => block.Code.Count == 0 ? -1 : block.Offset)];
    }

    public MethodDefinition Method { get; }

    /// <summary>The blocks, in the order of the IL.</summary>
    public List<Block> Blocks { get; } = [];

    /// <summary>The method's instructions as they were when it was cut.</summary>
    public Instruction[] Instructions { get; }

    public SequencePointTable SequencePoints { get; }

    /// <summary>Whether the PDB places any of the method in the source.</summary>
    public bool HasStatements { get; }

    /// <summary>The block whose first instruction is the one given.</summary>
    public Block StartingAt(Instruction leader) => Blocks[offsets.BinarySearch(leader.Offset)];

    /// <summary>Whether an instruction is the first of a block.</summary>
    public bool IsLeader(Instruction instruction) => offsets.BinarySearch(instruction.Offset) >= 0;

    /// <summary>Where control goes next if nothing throws, not counting any <c>finally</c> on the way.</summary>
    public IEnumerable<Block> Successors(Block block)
    {
        var last = block.Last;
        var targets = last is null ? [] : last.Targets;
        var jumpedTo = targets.Select(StartingAt);

        var fallsThrough = last is null || last.FallsThrough;
        var hasNext = block.Index + 1 < Blocks.Count;
        return fallsThrough && hasNext ? jumpedTo.Prepend(Blocks[block.Index + 1]) : jumpedTo;
    }

    /// <summary>For each offset in the IL, whether any instruction jumps to it.</summary>
    private static bool[] JumpTargets(Instruction[] code)
    {
        var isTarget = new bool[code[^1].Offset + 1];
        foreach (var instruction in code)
        {
            foreach (var target in instruction.Targets)
            {
                isTarget[target.Offset] = true;
            }
        }

        return isTarget;
    }

    /// <summary>The instructions at which a try, a filter or a handler starts or ends.</summary>
    private static IEnumerable<Instruction> BoundsOf(ExceptionHandler clause)
    {
        Instruction?[] bounds =
        [
            clause.TryStart,
            clause.TryEnd,
            clause.FilterStart,
            clause.HandlerStart,
            clause.HandlerEnd,
        ];
        return bounds.OfType<Instruction>();
    }

    private void Cut(Instruction[] code)
    {
        // A jump back to the first instruction must not count as a call, so calls get an empty block of their own.
        var isMeetingPoint = JumpTargets(code);
        if (isMeetingPoint[0])
        {
            Blocks.Add(new Block(0, ArraySegment<Instruction>.Empty));
        }

        if (Method.Body.HasExceptionHandlers)
        {
            foreach (var bound in Method.Body.ExceptionHandlers.SelectMany(BoundsOf))
            {
                isMeetingPoint[bound.Offset] = true;
            }
        }

        var start = 0;
        var blockHasCall = false;
        for (var end = 1; end <= code.Length; end++)
        {
            blockHasCall |= code[end - 1].IsCall;
            if (end == code.Length || isMeetingPoint[code[end].Offset] || NeedsCutBefore(code[end], blockHasCall))
            {
                var blockCode = new ArraySegment<Instruction>(code, start, end - start);
                Blocks.Add(new Block(Blocks.Count, blockCode) { IsMeetingPoint = isMeetingPoint[code[start].Offset] });
                start = end;
                blockHasCall = false;
            }
        }
    }

    private bool NeedsCutBefore(Instruction instruction, bool blockHasCall)
    {
        // No probe may come between a prefix and its instruction, or between a tail call and its 'ret'.
        var previous = instruction.Previous;
        if (previous.IsPrefix || previous.IsTailCall)
        {
            return false;
        }

        if (!previous.FallsThrough || previous.IsConditionalBranch)
        {
            return true;
        }

        return blockHasCall && StartsStatement(instruction);
    }

    private bool StartsStatement(Instruction instruction)
    {
        if (HasStatements)
        {
            var point = SequencePoints.At(instruction);
            return point is not null && !point.IsHidden;
        }

        return !instruction.IsGlue && SeemsToEndStatement(instruction.Previous);
    }

    // With no PDB, a statement is taken to end at an instruction that leaves no value: a store, a discard, or a call
    // that returns nothing. A constructor is declared void, yet newobj leaves the new object.
    private static bool SeemsToEndStatement(Instruction instruction)
    {
        if (instruction.OpCode.StackBehaviourPush == StackBehaviour.Push0)
        {
            return true;
        }

        return instruction.Code != Code.Newobj && instruction.Callee?.ReturnType.MetadataType == MetadataType.Void;
    }
}
