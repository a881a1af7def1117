using Mono.Cecil;
using Mono.Cecil.Cil;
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
/// </summary>
internal sealed class TestHookInserter(InjectedHook hook)
{
    private readonly MethodDefinition entering = hook.Method(nameof(TestHook.Entering));
    private readonly MethodDefinition returning = hook.Method(nameof(TestHook.Returning));
    private readonly MethodDefinition throwing = hook.Method(nameof(TestHook.Throwing));

    public void Insert(MethodDefinition method, CallRole role)
    {
        var wrapper = new MethodWrapper(method);
        wrapper.Apply(
            onEntry: [.. Description(method, role), Emit.Call(entering), Emit.StoreLocal(wrapper.Token)],
            onThrow: [Emit.LoadLocal(wrapper.Token), Emit.Call(throwing)],
            onReturn:
            [
                Emit.LoadLocal(wrapper.Token),
                .. Load(wrapper.Result),
                Emit.Call(returning),
                .. Store(wrapper.Result),
            ]
        );
    }

    /// <summary>Loads the result as an object, or null if the method has none.</summary>
    private static Instruction[] Load(VariableDefinition? result) =>
        result is null
            ? [Instruction.Create(OpCodes.Ldnull)]
            : [Emit.LoadLocal(result), Instruction.Create(OpCodes.Box, result.VariableType)];

    /// <summary>Makes the object on the stack the method's result.</summary>
    private static Instruction[] Store(VariableDefinition? result) =>
        result is null
            ? [Instruction.Create(OpCodes.Pop)]
            : [Instruction.Create(OpCodes.Unbox_Any, result.VariableType), Emit.StoreLocal(result)];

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
