using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Placement;
using ProfileScaler.Instrumentation.Rewriting;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Runtime.Hooks;

namespace ProfileScaler.Testing.Hooking;

/// <summary>
/// Has a method that a runner calls report its start and its end. The method becomes
/// <code>
/// var token = Entering([role, this, "Name", arguments]);
/// try { result = BODY; } fault { Throwing(token); }
/// return Returning(token, result);
/// </code>
/// The body stays in its method, and a fault block catches nothing, so stack traces keep their names and lines.
/// </summary>
internal sealed class TestHookInserter(InjectedHook hook)
{
    private readonly MethodDefinition entering = hook.Method(nameof(TestHook.Entering));
    private readonly MethodDefinition returning = hook.Method(nameof(TestHook.Returning));
    private readonly MethodDefinition throwing = hook.Method(nameof(TestHook.Throwing));

    public void Insert(MethodDefinition method, CallRole role)
    {
        var body = method.Body;
        var token = AddObjectLocal(body);
        var result = AddObjectLocal(body);
        body.InitLocals = true;

        Instruction[] onEntry = [.. Description(method, role), Call(entering), Emit.StoreLocal(token)];
        Instruction[] onThrow = [Emit.LoadLocal(token), Call(throwing), Instruction.Create(OpCodes.Endfinally)];
        Instruction[] onReturn = [Emit.LoadLocal(token), Emit.LoadLocal(result), Call(returning), .. Return(method)];
        var ownCode = WithReturnsRedirected(method, result, onReturn[0]);

        // A handler that reached to the end of the method now ends where the added code starts.
        foreach (var handler in body.ExceptionHandlers)
        {
            handler.HandlerEnd ??= onThrow[0];
        }

        body.ExceptionHandlers.Add(
            new ExceptionHandler(ExceptionHandlerType.Fault)
            {
                TryStart = ownCode[0],
                TryEnd = onThrow[0],
                HandlerStart = onThrow[0],
                HandlerEnd = onReturn[0],
            }
        );

        List<Instruction> code = [.. onEntry, .. ownCode, .. onThrow, .. onReturn];
        body.Instructions.Clear();
        code.ForEach(body.Instructions.Add);
        BranchSizes.Fit(code);
    }

    private static Instruction Call(MethodDefinition method) => Instruction.Create(OpCodes.Call, method);

    private static VariableDefinition AddObjectLocal(MethodBody body)
    {
        var local = new VariableDefinition(body.Method.Module.TypeSystem.Object);
        body.Variables.Add(local);
        return local;
    }

    /// <summary>Returns the object on the stack as the method's own type.</summary>
    private static Instruction[] Return(MethodDefinition method) =>
        StackEffects.IsVoid(method.ReturnType)
            ? [Instruction.Create(OpCodes.Pop), Instruction.Create(OpCodes.Ret)]
            : [Instruction.Create(OpCodes.Unbox_Any, method.ReturnType), Instruction.Create(OpCodes.Ret)];

    /// <summary>The method's code, in which each return stores its result and leaves the try block.</summary>
    private static List<Instruction> WithReturnsRedirected(
        MethodDefinition method,
        VariableDefinition result,
        Instruction exit
    )
    {
        var code = new List<Instruction>();
        foreach (var instruction in method.Body.Instructions)
        {
            // Neither a return nor a tail call may stand in a try block. A nop stays, so that jumps to it still land.
            var isReturn = instruction.OpCode == OpCodes.Ret;
            if (isReturn || instruction.OpCode == OpCodes.Tail)
            {
                instruction.OpCode = OpCodes.Nop;
            }

            code.Add(instruction);
            if (isReturn && !StackEffects.IsVoid(method.ReturnType))
            {
                code.AddRange([Instruction.Create(OpCodes.Box, method.ReturnType), Emit.StoreLocal(result)]);
            }

            if (isReturn)
            {
                code.Add(Instruction.Create(OpCodes.Leave, exit));
            }
        }

        return code;
    }

    /// <summary>Code that makes the array which <see cref="Runtime.Tests.TestCalls.Begin"/> takes.</summary>
    private static List<Instruction> Description(MethodDefinition method, CallRole role)
    {
        var types = method.Module.TypeSystem;
        var target =
            method.HasThis && !method.DeclaringType.IsValueType
                ? Instruction.Create(OpCodes.Ldarg_0)
                : Instruction.Create(OpCodes.Ldstr, method.DeclaringType.FullName.Replace('/', '+'));
        List<Instruction[]> items =
        [
            [Emit.Constant((int)role), Instruction.Create(OpCodes.Box, types.Int32)],
            [target],
            [Instruction.Create(OpCodes.Ldstr, method.Name)],
        ];

        // Only a test is named by its arguments.
        var arguments = method.Parameters.Where(parameter => role == CallRole.Test && CanBox(parameter.ParameterType));
        foreach (var argument in arguments)
        {
            items.Add([
                Instruction.Create(OpCodes.Ldarg, argument),
                Instruction.Create(OpCodes.Box, argument.ParameterType),
            ]);
        }

        List<Instruction> code = [Emit.Constant(items.Count), Instruction.Create(OpCodes.Newarr, types.Object)];
        foreach (var (index, loadItem) in items.Index())
        {
            code.AddRange([Instruction.Create(OpCodes.Dup), Emit.Constant(index), .. loadItem]);
            code.Add(Instruction.Create(OpCodes.Stelem_Ref));
        }

        return code;
    }

    private static bool CanBox(TypeReference type)
    {
        if (type is ByReferenceType or PointerType or FunctionPointerType or IModifierType)
        {
            return false;
        }

        var attributes = type.Resolve()?.CustomAttributes ?? [];
        return !attributes.Any(attribute => attribute.AttributeType.Name == "IsByRefLikeAttribute");
    }
}
