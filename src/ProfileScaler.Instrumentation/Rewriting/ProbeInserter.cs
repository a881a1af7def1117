using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Placement;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>Rebuilds each method's body once, with the increments that the plan calls for.</summary>
internal sealed class ProbeInserter(ProbePlan plan, MethodDefinition fetchSlab, Twins twins)
{
    private const MethodImplAttributes RuntimeAsync = (MethodImplAttributes)0x2000;
    private const int MostLocals = 0xFFFE;

    /// <param name="plan">The plan, whose methods are spent afterwards.</param>
    /// <param name="fetchSlab">The hook that gives the current thread's slab.</param>
    public static void Insert(ProbePlan plan, MethodDefinition fetchSlab)
    {
        var twins = new Twins(plan.Quiet, fetchSlab);
        var inserter = new ProbeInserter(plan, fetchSlab, twins);
        foreach (var method in plan.Methods)
        {
            inserter.InsertFetching(method);
            if (twins.Copies.TryGetValue(method.Method, out var twin))
            {
                inserter.Rebuild(method.Method, twin.Method.Body, twin.Blocks, [], () =>
                    Emit.LoadArgument(twin.Method.Parameters[^1])
                );
            }
        }
    }

    private void InsertFetching(MethodBlocks method)
    {
        var body = method.Method.Body;
        Instruction Fetch() => Instruction.Create(OpCodes.Call, fetchSlab);

        // A method that the runtime itself suspends can resume on another thread, so it keeps no slab in a local.
        var usesSlabOnce =
            method.Blocks.Count == 1 && body.Instructions.All(instruction => plan.Redirected(instruction) is null);
        if (usesSlabOnce || method.Method.ImplAttributes.HasFlag(RuntimeAsync) || body.Variables.Count >= MostLocals)
        {
            Rebuild(method.Method, body, method.Blocks, [], Fetch);
            return;
        }

        var slab = new VariableDefinition(fetchSlab.ReturnType);
        body.Variables.Add(slab);
        Rebuild(method.Method, body, method.Blocks, [Fetch(), Emit.StoreLocal(slab)], () => Emit.LoadLocal(slab));
    }

    /// <summary>Rebuilds a counted method's own body, or its twin's, after a prologue.</summary>
    private void Rebuild(
        MethodDefinition method,
        MethodBody body,
        List<Block> blocks,
        List<Instruction> code,
        Func<Instruction> loadSlab
    )
    {
        // Read before any instruction is overwritten.
        var endsInTailCall = blocks.ConvertAll(block => block.Last is { IsTailCall: true });
        var redirected = body.Instructions.Where(instruction => plan.Redirected(instruction) is not null).ToHashSet();
        var original = body.Instructions[0];
        foreach (var block in blocks)
        {
            var counter = plan.Counter(method, block.Index);
            var probe =
                plan.IsDerived(counter) || (block.Index == 0 && body.Method != method)
                    ? []
                    : Emit.Increment(loadSlab(), counter);
            code.AddRange(block.Code.Count == 0 ? probe : []);
            foreach (var instruction in block.Code)
            {
                var before = instruction == block.Code[0] ? probe : [];
                if (redirected.Contains(instruction))
                {
                    Replace(instruction, [.. before, .. Redirect(method, instruction, loadSlab)], code);
                }
                else
                {
                    Replace(
                        instruction,
                        before.Length > 0 ? [.. before, Emit.CopyOf(instruction)] : [instruction],
                        code
                    );
                }
            }

            // Its own 'ret' is the start of another block, and no probe may come between the two.
            if (endsInTailCall[block.Index])
            {
                code.Add(Instruction.Create(OpCodes.Ret));
            }
        }

        KeepFirst(original, code, body);
        body.Instructions.Clear();
        code.ForEach(body.Instructions.Add);
        BranchSizes.Fit(code);
    }

    private Instruction[] Redirect(MethodDefinition caller, Instruction call, Func<Instruction> loadSlab)
    {
        var callee = (MethodDefinition)call.Operand;
        Instruction[] counting = plan.IsCertain(caller, call)
            ? []
            :
            [
                .. call.Code == Code.Callvirt ? twins.NullCheck() : [],
                .. Emit.Increment(loadSlab(), plan.Counter(callee)),
            ];
        return [.. counting, loadSlab(), twins.CallOf(callee, creates: call.Code == Code.Newobj)];
    }

    // The old instruction becomes the first of the new, so every branch, handler and debug scope that points at it stays right.
    private static void Replace(Instruction instruction, Instruction[] replacement, List<Instruction> code)
    {
        Swap(instruction, replacement[0]);
        code.Add(instruction);
        code.AddRange(replacement.AsSpan(1));
    }

    // Debug information expects the method's first instruction to stay first, while jumps and try blocks must skip the prologue.
    private static void KeepFirst(Instruction first, List<Instruction> code, MethodBody body)
    {
        var prologue = code[0];
        if (prologue == first)
        {
            return;
        }

        Swap(first, prologue);
        code[code.IndexOf(first)] = prologue;
        code[0] = first;
        foreach (var instruction in code)
        {
            if (instruction.Operand is Instruction[] targets)
            {
                instruction.Operand = Array.ConvertAll(targets, target => target == first ? prologue : target);
            }
            else if (instruction.Operand == first)
            {
                instruction.Operand = prologue;
            }
        }

        foreach (var handler in body.ExceptionHandlers.Where(handler => handler.TryStart == first))
        {
            handler.TryStart = prologue;
        }
    }

    private static void Swap(Instruction left, Instruction right) =>
        (left.OpCode, left.Operand, right.OpCode, right.Operand) = (
            right.OpCode,
            right.Operand,
            left.OpCode,
            left.Operand
        );
}
