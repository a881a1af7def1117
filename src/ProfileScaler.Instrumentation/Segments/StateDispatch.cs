using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>Runs the blocks of a state machine that do nothing but branch on its state.</summary>
internal sealed class StateDispatch
{
    private readonly MethodBlocks method;
    private readonly HashSet<int> stateLocals;

    public StateDispatch(MethodBlocks method)
    {
        this.method = method;
        stateLocals =
        [
            .. method
                .Method.Body.Instructions.Where(instruction =>
                    instruction.StoredLocal is not null && instruction.Previous is { } load && LoadsState(load)
                )
                .Select(instruction => instruction.StoredLocal!.Value),
        ];
    }

    public static bool IsStateField(FieldReference? field) => field?.Name is "<>1__state" or "$State";

    /// <summary>The block that follows in a given state, or null if the block does anything else than dispatch.</summary>
    public Block? Next(Block block, int state)
    {
        // Null stands for any value that is not computed from the state and constants.
        var stack = new Stack<int?>();
        var readState = false;
        foreach (var instruction in block.Code)
        {
            if (
                LoadsState(instruction) && stack.TryPop(out _)
                || (instruction.LoadedLocal is { } local && stateLocals.Contains(local))
            )
            {
                stack.Push(state);
                readState = true;
            }
            else if (instruction.OpCode.FlowControl == FlowControl.Cond_Branch)
            {
                return readState ? Branch(block, instruction, stack) : null;
            }
            else if (!Step(instruction, stack, mayStore: block.Index == 0))
            {
                return null;
            }
        }

        return stack.Count == 0 ? method.Successors(block).SingleOrDefault() : null;
    }

    private static bool LoadsState(Instruction instruction) =>
        instruction.Code == Code.Ldfld && IsStateField((FieldReference)instruction.Operand);

    private static bool Step(Instruction instruction, Stack<int?> stack, bool mayStore)
    {
        switch (instruction.Code)
        {
            case Code.Nop or Code.Br or Code.Br_S:
            case Code.Pop when stack.TryPop(out _):
                return true;
            case Code.Ldarg_0:
            case Code.Ldfld when stack.TryPop(out _):
                stack.Push(null);
                return true;
            case Code.Sub when stack.Count >= 2:
                stack.Push(-stack.Pop() + stack.Pop());
                return true;
            case var _ when instruction.IntConstant is { } constant:
                stack.Push(constant);
                return true;
            default:
                // The first block copies the state and 'this' to locals.
                return mayStore && instruction.StoredLocal is not null && stack.TryPop(out _);
        }
    }

    private Block? Branch(Block block, Instruction branch, Stack<int?> stack)
    {
        if (!stack.TryPop(out var top) || top is not { } right)
        {
            return null;
        }

        var fallThrough = method.Blocks[block.Index + 1];
        if (branch.Code == Code.Switch)
        {
            return right >= 0 && right < branch.Targets.Length ? method.StartingAt(branch.Targets[right]) : fallThrough;
        }

        var left = stack.Count > 0 ? stack.Pop() : null;
        bool? taken = (branch.OpCode.Name.Replace(".s", "", StringComparison.Ordinal), left) switch
        {
            ("brtrue", _) => right != 0,
            ("brfalse", _) => right == 0,
            (_, null) => null,
            ("beq", _) => left == right,
            ("bne.un", _) => left != right,
            ("bge", _) => left >= right,
            ("bgt", _) => left > right,
            ("ble", _) => left <= right,
            ("blt", _) => left < right,
            ("bgt.un", { } value) => (uint)value > (uint)right,
            ("ble.un", { } value) => (uint)value <= (uint)right,
            _ => null,
        };
        return taken switch
        {
            true => method.StartingAt(branch.Targets[0]),
            false => fallThrough,
            null => null,
        };
    }
}
