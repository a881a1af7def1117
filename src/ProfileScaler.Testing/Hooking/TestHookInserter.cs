using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Rewriting;
using ProfileScaler.Runtime.Tests;

namespace ProfileScaler.Testing.Hooking;

/// <summary>
/// Turns a test method's body into <c>end = Begin(call); try { result = body; } fault { end(null); } return end(result);</c>.
/// The body stays in its method, so stack traces keep their names and lines.
/// </summary>
internal static class TestHookInserter
{
    public static void Insert(ModuleDefinition module, IEnumerable<MethodDefinition> tests)
    {
        var beginning = HookInjector
            .Add(typeof(TestHook), module, "<ProfileScaler>Tests")
            .Methods.Single(method => method.Name == nameof(TestHook.Beginning));
        foreach (var test in tests)
        {
            Insert(test, beginning);
        }
    }

    private static void Insert(MethodDefinition test, MethodDefinition beginning)
    {
        var body = test.Body;
        var begin = (GenericInstanceType)beginning.ReturnType;
        var end = new VariableDefinition(begin.GenericArguments[1]);
        var result = new VariableDefinition(test.Module.TypeSystem.Object);
        var returnsValue = test.ReturnType.MetadataType != MetadataType.Void;
        body.Variables.Add(end);
        body.Variables.Add(result);
        body.InitLocals = true;

        Instruction[] End() =>
            [Emit.LoadLocal(end), Emit.LoadLocal(result), Invoke((GenericInstanceType)end.VariableType)];
        Instruction[] onThrow = [.. End(), Instruction.Create(OpCodes.Pop), Instruction.Create(OpCodes.Endfinally)];
        Instruction[] onReturn =
        [
            .. End(),
            returnsValue ? Instruction.Create(OpCodes.Unbox_Any, test.ReturnType) : Instruction.Create(OpCodes.Pop),
            Instruction.Create(OpCodes.Ret),
        ];
        List<Instruction> code =
        [
            Instruction.Create(OpCodes.Call, beginning),
            .. DescribeCall(test),
            Invoke(begin),
            Emit.StoreLocal(end),
        ];
        foreach (var instruction in body.Instructions)
        {
            code.Add(instruction);
            if (instruction.OpCode == OpCodes.Ret)
            {
                code.AddRange(
                    returnsValue ? [Instruction.Create(OpCodes.Box, test.ReturnType), Emit.StoreLocal(result)] : []
                );
                code.Add(Instruction.Create(OpCodes.Leave, onReturn[0]));
            }

            // Neither may stand in a try block. Jumps to them must still land.
            if (instruction.OpCode == OpCodes.Ret || instruction.OpCode == OpCodes.Tail)
            {
                instruction.OpCode = OpCodes.Nop;
            }
        }

        foreach (var handler in body.ExceptionHandlers)
        {
            handler.HandlerEnd ??= onThrow[0];
        }

        body.ExceptionHandlers.Add(
            new ExceptionHandler(ExceptionHandlerType.Fault)
            {
                TryStart = body.Instructions[0],
                TryEnd = onThrow[0],
                HandlerStart = onThrow[0],
                HandlerEnd = onReturn[0],
            }
        );
        code.AddRange([.. onThrow, .. onReturn]);
        body.Instructions.Clear();
        code.ForEach(body.Instructions.Add);
        BranchSizes.Fit(code);
    }

    private static IEnumerable<Instruction> DescribeCall(MethodDefinition test)
    {
        Instruction[][] items =
        [
            [
                test.HasThis && !test.DeclaringType.IsValueType
                    ? Instruction.Create(OpCodes.Ldarg_0)
                    : Instruction.Create(OpCodes.Ldstr, test.DeclaringType.FullName.Replace('/', '+')),
            ],
            [Instruction.Create(OpCodes.Ldstr, test.Name)],
            .. test
                .Parameters.Where(parameter => CanBox(parameter.ParameterType))
                .Select(parameter =>
                    new[]
                    {
                        Instruction.Create(OpCodes.Ldarg, parameter),
                        Instruction.Create(OpCodes.Box, parameter.ParameterType),
                    }
                ),
        ];
        return
        [
            Emit.Constant(items.Length),
            Instruction.Create(OpCodes.Newarr, test.Module.TypeSystem.Object),
            .. items.SelectMany(
                IEnumerable<Instruction> (load, index) =>
                    [
                        Instruction.Create(OpCodes.Dup),
                        Emit.Constant(index),
                        .. load,
                        Instruction.Create(OpCodes.Stelem_Ref),
                    ]
            ),
        ];
    }

    private static bool CanBox(TypeReference type) =>
        type is not (ByReferenceType or PointerType or FunctionPointerType or IModifierType)
        && type.Resolve()?.CustomAttributes.Any(attribute => attribute.AttributeType.Name == "IsByRefLikeAttribute")
            != true;

    private static Instruction Invoke(GenericInstanceType function)
    {
        var generic = function.ElementType.GenericParameters;
        return Instruction.Create(
            OpCodes.Callvirt,
            new MethodReference(nameof(Action.Invoke), generic[1], function)
            {
                HasThis = true,
                Parameters = { new ParameterDefinition(generic[0]) },
            }
        );
    }
}
