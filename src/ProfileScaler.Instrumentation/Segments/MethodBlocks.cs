using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>A method cut into segments: basic blocks, also cut at the first statement after a call.</summary>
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

        var code = method.Body.Instructions.ToArray();
        var leaders = Leaders(code);

        // A jump back to the first instruction is not a call, so calls get an empty block of their own.
        if (code.Any(instruction => instruction.Targets.Contains(code[0])))
        {
            Blocks.Add(new Block(0, ArraySegment<Instruction>.Empty));
        }

        for (int start = 0, end = 1; end <= code.Length; end++)
        {
            if (end == code.Length || leaders.Contains(code[end]))
            {
                Blocks.Add(
                    byOffset[code[start].Offset] = new Block(
                        Blocks.Count,
                        new ArraySegment<Instruction>(code, start, end - start)
                    )
                );
                start = end;
            }
        }
    }

    public MethodDefinition Method { get; }

    public List<Block> Blocks { get; } = [];

    public Dictionary<int, SequencePoint> SequencePoints { get; } = [];

    /// <summary>Whether the PDB places any of the method in the source.</summary>
    public bool HasStatements { get; }

    public Block StartingAt(Instruction leader) => byOffset[leader.Offset];

    /// <summary>Where control goes next if nothing throws, not counting any <c>finally</c> on the way.</summary>
    public IEnumerable<Block> Successors(Block block)
    {
        var targets = (block.Last?.Targets ?? []).Select(StartingAt);
        return block.Last is not { FallsThrough: false } && block.Index + 1 < Blocks.Count
            ? targets.Prepend(Blocks[block.Index + 1])
            : targets;
    }

    private HashSet<Instruction> Leaders(Instruction[] code)
    {
        var leaders = new HashSet<Instruction>(code.SelectMany(instruction => instruction.Targets));
        foreach (var handler in Method.Body.ExceptionHandlers)
        {
            leaders.UnionWith(
                new[]
                {
                    handler.TryStart,
                    handler.TryEnd,
                    handler.FilterStart,
                    handler.HandlerStart,
                    handler.HandlerEnd,
                }.OfType<Instruction>()
            );
        }

        var mayHaveThrown = false;
        foreach (var instruction in code)
        {
            if (
                instruction.Previous is { IsPrefix: false, IsTailCall: false } before
                && (
                    !before.FallsThrough
                    || before.OpCode.FlowControl == FlowControl.Cond_Branch
                    || (mayHaveThrown && StartsStatement(instruction))
                )
            )
            {
                leaders.Add(instruction);
            }

            mayHaveThrown = instruction.IsCall || (mayHaveThrown && !leaders.Contains(instruction));
        }

        return leaders;
    }

    // With no PDB, a statement is taken to end at a store, a discard, or a call that returns nothing.
    private bool StartsStatement(Instruction instruction) =>
        HasStatements
            ? SequencePoints.GetValueOrDefault(instruction.Offset) is { IsHidden: false }
            : !instruction.IsGlue
                && (
                    instruction.Previous.OpCode.StackBehaviourPush == StackBehaviour.Push0
                    || (
                        instruction.Previous.Code != Code.Newobj
                        && instruction.Previous.Callee?.ReturnType.MetadataType == MetadataType.Void
                    )
                );
}
