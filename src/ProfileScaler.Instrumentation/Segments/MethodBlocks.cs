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
    private readonly Dictionary<int, Block> byOffset = [];

    public MethodBlocks(MethodDefinition method)
    {
        Method = method;
        foreach (var point in method.DebugInformation.SequencePoints)
        {
            SequencePoints[point.Offset] = point;
            HasStatements |= !point.IsHidden;
        }

        Cut([.. method.Body.Instructions]);
    }

    public MethodDefinition Method { get; }

    /// <summary>The blocks, in the order of the IL.</summary>
    public List<Block> Blocks { get; } = [];

    /// <summary>
    /// The PDB's sequence points, by IL offset. Each says which statement the code from there on belongs to, or if it
    /// is hidden, that the code belongs to none.
    /// </summary>
    public Dictionary<int, SequencePoint> SequencePoints { get; } = [];

    /// <summary>Whether the PDB places any of the method in the source.</summary>
    public bool HasStatements { get; }

    /// <summary>The block whose first instruction is the one given.</summary>
    public Block StartingAt(Instruction leader) => byOffset[leader.Offset];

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

    /// <summary>The instructions that are jumped to, or at which a try, a filter or a handler starts or ends.</summary>
    public HashSet<Instruction> JumpTargetsAndHandlerBounds()
    {
        var found = Method.Body.Instructions.SelectMany(instruction => instruction.Targets).ToHashSet();
        foreach (var clause in Method.Body.ExceptionHandlers)
        {
            Instruction?[] bounds =
            [
                clause.TryStart,
                clause.TryEnd,
                clause.FilterStart,
                clause.HandlerStart,
                clause.HandlerEnd,
            ];
            found.UnionWith(bounds.OfType<Instruction>());
        }

        return found;
    }

    private void Cut(Instruction[] code)
    {
        var leaders = Leaders(code);

        // A jump back to the first instruction must not count as a call, so calls get an empty block of their own.
        var jumpsToStart = code.Any(instruction => instruction.Targets.Contains(code[0]));
        if (jumpsToStart)
        {
            Blocks.Add(new Block(0, ArraySegment<Instruction>.Empty));
        }

        var start = 0;
        for (var end = 1; end <= code.Length; end++)
        {
            if (end == code.Length || leaders.Contains(code[end]))
            {
                var block = new Block(Blocks.Count, new ArraySegment<Instruction>(code, start, end - start));
                Blocks.Add(block);
                byOffset[block.Offset] = block;
                start = end;
            }
        }
    }

    private HashSet<Instruction> Leaders(Instruction[] code)
    {
        var leaders = JumpTargetsAndHandlerBounds();
        var blockHasCall = false;
        foreach (var instruction in code)
        {
            if (NeedsCutBefore(instruction, blockHasCall))
            {
                leaders.Add(instruction);
            }

            // A call that starts a block is in that block, so the flag is cleared only at a leader that is no call.
            if (instruction.IsCall)
            {
                blockHasCall = true;
            }
            else if (leaders.Contains(instruction))
            {
                blockHasCall = false;
            }
        }

        return leaders;
    }

    private bool NeedsCutBefore(Instruction instruction, bool blockHasCall)
    {
        // No probe may come between a prefix and its instruction, or between a tail call and its 'ret'.
        var previous = instruction.Previous;
        if (previous is null || previous.IsPrefix || previous.IsTailCall)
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
            var point = SequencePoints.GetValueOrDefault(instruction.Offset);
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
