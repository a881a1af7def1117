using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>
/// Interprets the dispatch of a state machine: the blocks of <c>MoveNext</c> that do nothing but branch on its state,
/// to find the place where it was suspended.
/// <code>
/// var state = this.state;
/// if (state == 0) goto afterFirstAwait;
/// if (state == 1) goto afterSecondAwait;
/// </code>
/// </summary>
/// <remarks>
/// A block is run on a stack of integers, in which null stands for any value that does not come from the state and
/// constants. A block with any instruction that is not listed here is not dispatch. <c>StateMachineFlow</c> follows
/// <see cref="Next"/> from the first block, and takes the block at which that stops as the place where the method
/// resumes.
/// </remarks>
internal sealed class StateDispatch(MethodBlocks method)
{
    private readonly HashSet<int> stateLocals = LocalsHoldingState(method.Method.Body);

    /// <summary>Whether a field has the name that the C# or VB compiler gives to a state machine's state.</summary>
    public static bool IsStateField(FieldReference? field) => field?.Name is "<>1__state" or "$State";

    /// <summary>The block that follows in a given state, or null if the block does anything but dispatch.</summary>
    public Block? Next(Block block, int state)
    {
        var stack = new Stack<int?>();
        var hasReadState = false;
        foreach (var instruction in block.Code)
        {
            if (instruction.IsConditionalBranch)
            {
                // A branch that does not depend on the state is not dispatch, even if its outcome is known.
                return hasReadState ? FollowBranch(block, instruction, stack) : null;
            }

            if (!CanRun(block, instruction, stack.Count))
            {
                return null;
            }

            Run(instruction, stack, state);
            hasReadState |= LoadsStateField(instruction) || LoadsStateLocal(instruction);
        }

        // A block that leaves a value behind is computing something for the next one.
        return stack.Count == 0 ? method.Successors(block).SingleOrDefault() : null;
    }

    /// <summary>The locals into which the state is copied, by <c>ldfld state; stloc copy</c>.</summary>
    private static HashSet<int> LocalsHoldingState(MethodBody body)
    {
        var locals = new HashSet<int>();
        foreach (var instruction in body.Instructions)
        {
            var local = instruction.StoredLocal;
            if (local is not null && instruction.Previous is not null && LoadsStateField(instruction.Previous))
            {
                locals.Add(local.Value);
            }
        }

        return locals;
    }

    private static bool LoadsStateField(Instruction instruction) =>
        instruction.Code == Code.Ldfld && IsStateField((FieldReference)instruction.Operand);

    private bool LoadsStateLocal(Instruction instruction)
    {
        var local = instruction.LoadedLocal;
        return local is not null && stateLocals.Contains(local.Value);
    }

    /// <summary>Whether an instruction can be part of dispatch, and finds its operands on the stack.</summary>
    private bool CanRun(Block block, Instruction instruction, int stackDepth)
    {
        if (LoadsStateLocal(instruction) || instruction.IntConstant is not null)
        {
            return true;
        }

        // The first block copies the state and 'this' to locals. A store anywhere else may be the user's code.
        if (instruction.StoredLocal is not null)
        {
            return block.Index == 0 && stackDepth >= 1;
        }

        // A switch numbers its cases from 0, so the compiler may first subtract the lowest state.
        return instruction.Code switch
        {
            Code.Nop or Code.Br or Code.Br_S or Code.Ldarg_0 => true,
            Code.Pop or Code.Ldfld => stackDepth >= 1,
            Code.Sub => stackDepth >= 2,
            _ => false,
        };
    }

    /// <summary>Changes the stack as an instruction does. A <c>nop</c> or a jump leaves it as it is.</summary>
    private void Run(Instruction instruction, Stack<int?> stack, int state)
    {
        if (LoadsStateLocal(instruction))
        {
            stack.Push(state);
        }
        else if (instruction.IntConstant is not null)
        {
            stack.Push(instruction.IntConstant);
        }
        else if (instruction.Code == Code.Ldarg_0)
        {
            stack.Push(null);
        }
        else if (instruction.Code == Code.Ldfld)
        {
            stack.Pop();
            stack.Push(LoadsStateField(instruction) ? state : null);
        }
        else if (instruction.Code == Code.Sub)
        {
            var right = stack.Pop();
            var left = stack.Pop();
            stack.Push(left - right);
        }
        else if (instruction.Code == Code.Pop || instruction.StoredLocal is not null)
        {
            stack.Pop();
        }
    }

    /// <summary>The block that a conditional branch leads to, or null if that depends on an unknown value.</summary>
    private Block? FollowBranch(Block block, Instruction branch, Stack<int?> stack)
    {
        // A stack lists its values from the top down, and a value that is missing is as unknown as one that is null.
        var top = stack.ElementAtOrDefault(0);
        var beneathTop = stack.ElementAtOrDefault(1);
        if (top is null)
        {
            return null;
        }

        var fallThrough = method.Blocks[block.Index + 1];
        if (branch.Code == Code.Switch)
        {
            var hasCase = top >= 0 && top < branch.Targets.Length;
            return hasCase ? method.StartingAt(branch.Targets[top.Value]) : fallThrough;
        }

        var jumps = Jumps(branch.Code, beneathTop, top.Value);
        if (jumps is null)
        {
            return null;
        }

        return jumps.Value ? method.StartingAt(branch.Targets[0]) : fallThrough;
    }

    /// <summary>Whether a conditional branch jumps, or null if that is not known.</summary>
    private static bool? Jumps(Code branch, int? beneathTop, int top) =>
        branch switch
        {
            Code.Brtrue or Code.Brtrue_S => top != 0,
            Code.Brfalse or Code.Brfalse_S => top == 0,
            _ when beneathTop is not null => ComparisonHolds(branch, left: beneathTop.Value, right: top),
            _ => null,
        };

    private static bool? ComparisonHolds(Code branch, int left, int right) =>
        branch switch
        {
            Code.Beq or Code.Beq_S => left == right,
            Code.Bne_Un or Code.Bne_Un_S => left != right,
            Code.Bge or Code.Bge_S => left >= right,
            Code.Bgt or Code.Bgt_S => left > right,
            Code.Ble or Code.Ble_S => left <= right,
            Code.Blt or Code.Blt_S => left < right,
            Code.Bgt_Un or Code.Bgt_Un_S => (uint)left > (uint)right,
            Code.Ble_Un or Code.Ble_Un_S => (uint)left <= (uint)right,
            _ => null,
        };
}
