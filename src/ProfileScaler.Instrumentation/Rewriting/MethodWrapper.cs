using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Placement;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>
/// Adds code around a method's own, which becomes
/// <code>
/// ON ENTRY; try { result = BODY; } fault { ON THROW; } ON RETURN; return result;
/// </code>
/// The body stays in its method, and a fault block catches nothing, so stack traces keep their names and lines.
/// </summary>
internal sealed class MethodWrapper
{
    /// <summary>The flag of a method that the runtime itself suspends at an <c>await</c>.</summary>
    private const MethodImplAttributes RuntimeAsync = (MethodImplAttributes)0x2000;

    private readonly MethodBody body;

    public MethodWrapper(MethodDefinition method)
    {
        body = method.Body;
        body.InitLocals = true;
        Token = AddLocal(method.Module.TypeSystem.Object);
        Result = StackEffects.IsVoid(method.ReturnType) ? null : AddLocal(method.ReturnType);
    }

    /// <summary>A local in which the code on entry can leave an object for the code on the way out.</summary>
    public VariableDefinition Token { get; }

    /// <summary>The local that holds the result, which the code on return may change. Null if there is none.</summary>
    public VariableDefinition? Result { get; }

    /// <summary>Whether a method awaits with no state machine, and so may change threads within one call.</summary>
    public static bool IsRuntimeAsync(MethodDefinition method) => method.ImplAttributes.HasFlag(RuntimeAsync);

    /// <summary>Rewrites the method. Each piece of code must leave the stack empty, as it finds it.</summary>
    public void Apply(Instruction[] onEntry, Instruction[] onThrow, Instruction[] onReturn)
    {
        // IL ends a fault block with the same opcode as a finally.
        Instruction[] fault = [.. onThrow, Instruction.Create(OpCodes.Endfinally)];
        Instruction[] loadResult = Result is null ? [] : [Emit.LoadLocal(Result)];
        Instruction[] exit = [.. onReturn, .. loadResult, Instruction.Create(OpCodes.Ret)];

        // Jumps, try blocks and debug scopes may point at the method's first instruction. The editor keeps them right,
        // so that a jump back to the start does not run the code on entry again.
        var editor = new BodyEditor(body);
        editor.AddToPrologue(onEntry);
        editor.Apply();
        var code = WithReturnsRedirected(exit[0]);

        // A handler that reached to the end of the method now ends where the added code starts.
        foreach (var handler in body.ExceptionHandlers)
        {
            handler.HandlerEnd ??= fault[0];
        }

        // IL lists inner clauses first, and this one is the outermost. Its try starts just after the code on entry, and
        // each end is the first instruction beyond its region.
        body.ExceptionHandlers.Add(
            new ExceptionHandler(ExceptionHandlerType.Fault)
            {
                TryStart = code[onEntry.Length],
                TryEnd = fault[0],
                HandlerStart = fault[0],
                HandlerEnd = exit[0],
            }
        );

        code.AddRange([.. fault, .. exit]);
        body.Instructions.Clear();
        code.ForEach(body.Instructions.Add);
        BranchSizes.Fit(code);
    }

    private VariableDefinition AddLocal(TypeReference type)
    {
        var local = new VariableDefinition(type);
        body.Variables.Add(local);
        return local;
    }

    /// <summary>The method's code, in which each return stores its result and leaves the try block.</summary>
    private List<Instruction> WithReturnsRedirected(Instruction exit)
    {
        var code = new List<Instruction>();
        foreach (var instruction in body.Instructions)
        {
            // Neither a return nor a tail call may stand in a try block. A nop stays, so that jumps to it still land. A
            // tail call thus becomes a plain call, which keeps this method's frame on the stack.
            var isReturn = instruction.OpCode == OpCodes.Ret;
            if (isReturn || instruction.OpCode == OpCodes.Tail)
            {
                instruction.OpCode = OpCodes.Nop;
            }

            code.Add(instruction);
            if (isReturn && Result is not null)
            {
                code.Add(Emit.StoreLocal(Result));
            }

            if (isReturn)
            {
                code.Add(Instruction.Create(OpCodes.Leave, exit));
            }
        }

        return code;
    }
}
