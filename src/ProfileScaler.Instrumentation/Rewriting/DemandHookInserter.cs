using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Runtime.Hooks;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>
/// Has a demand method report its start and its end, so that the recorder can follow it. The method becomes
/// <code>
/// var token = Entering();
/// try { result = BODY; } fault { Leaving(token, null); }
/// if (token != null) result = Leaving(token, result);
/// return result;
/// </code>
/// The probes are in BODY, so the method's own segments are within the demand.
/// </summary>
/// <remarks>
/// The token is null for a demand that is not followed, and <c>Leaving</c> then does nothing. It is given the result
/// because a demand that returns a task lasts until that task ends, and it gives back what the method must return in
/// its place. A result that cannot be a task is not passed, and stays as it is. A method with an <c>Obstacle</c> must
/// not be given to <c>Insert</c>: work that the recorder cannot see would be missing from the demand's footprint.
/// </remarks>
internal sealed class DemandHookInserter(InjectedHook hook)
{
    private readonly MethodDefinition entering = hook.Method(nameof(DemandHook.Entering));
    private readonly MethodDefinition leaving = hook.Method(nameof(DemandHook.Leaving));

    /// <summary>Why a demand method's work cannot be followed to its end, or null if it can.</summary>
    public static string? Obstacle(MethodDefinition method)
    {
        var opCodes = method.Body.Instructions.Select(instruction => instruction.OpCode);
        if (opCodes.Any(opCode => opCode == OpCodes.Tail || opCode == OpCodes.Jmp))
        {
            // To wait for its end would keep its frame on the stack, and a loop of tail calls would overflow.
            return "it ends in a tail call";
        }

        if (MethodWrapper.IsRuntimeAsync(method))
        {
            return "the runtime itself suspends it";
        }

        return LeavesWorkWithoutTask(method) ? "its work goes on after it returns, and it returns no task" : null;
    }

    public void Insert(MethodDefinition method)
    {
        var wrapper = new MethodWrapper(method);
        wrapper.Apply(
            onEntry: [Emit.Call(entering), Emit.StoreLocal(wrapper.Token)],
            onThrow: LeaveWithoutResult(wrapper),
            onReturn: MayReturnTask(method.ReturnType) ? LeaveWithResult(wrapper) : LeaveWithoutResult(wrapper)
        );
    }

    /// <summary>
    /// Whether a method's work can go on after it returns, with no task to tell when that ends. An iterator and an
    /// <c>async void</c> method are such, as is one that returns an awaitable or a stream of another kind.
    /// </summary>
    private static bool LeavesWorkWithoutTask(MethodDefinition method)
    {
        var returned = method.ReturnType.Name;
        if (returned is "Task" or "Task`1" || IsValueTask(method.ReturnType))
        {
            return false;
        }

        var isStateMachine = method.CustomAttributes.Any(attribute =>
            attribute.AttributeType.Name.EndsWith("StateMachineAttribute", StringComparison.Ordinal)
        );
        var isDeferred = returned is "FSharpAsync`1" or "IAsyncEnumerable`1" or "IObservable`1" or "IQueryable`1";
        return isStateMachine || isDeferred || returned.Contains("Awaitable", StringComparison.Ordinal);
    }

    private static bool IsValueTask(TypeReference type) =>
        type is { Namespace: "System.Threading.Tasks", Name: "ValueTask" or "ValueTask`1" };

    /// <summary>
    /// Whether a result of this type can be a task, and can be boxed. It is false for a type parameter that allows a
    /// <c>ref struct</c>, since to box one would make the method invalid.
    /// </summary>
    private static bool MayReturnTask(TypeReference type) =>
        type switch
        {
            ByReferenceType or PointerType or FunctionPointerType or IModifierType => false,
            GenericParameter parameter => !parameter.AllowByRefLikeConstraint,
            { MetadataType: MetadataType.Class or MetadataType.Object } => true,
            GenericInstanceType => !type.IsValueType || IsValueTask(type),
            _ => IsValueTask(type),
        };

    private Instruction[] LeaveWithoutResult(MethodWrapper wrapper) =>
        [
            Emit.LoadLocal(wrapper.Token),
            Instruction.Create(OpCodes.Ldnull),
            Emit.Call(leaving),
            Instruction.Create(OpCodes.Pop),
        ];

    // The test of the token spares a demand that is not followed the cost of boxing. For a reference type, 'box' does
    // nothing and 'unbox.any' is a cast, so the same code serves a Task and a ValueTask.
    private Instruction[] LeaveWithResult(MethodWrapper wrapper)
    {
        var result = wrapper.Result!;
        var done = Instruction.Create(OpCodes.Nop);
        return
        [
            Emit.LoadLocal(wrapper.Token),
            Instruction.Create(OpCodes.Brfalse, done),
            Emit.LoadLocal(wrapper.Token),
            Emit.LoadLocal(result),
            Instruction.Create(OpCodes.Box, result.VariableType),
            Emit.Call(leaving),
            Instruction.Create(OpCodes.Unbox_Any, result.VariableType),
            Emit.StoreLocal(result),
            done,
        ];
    }
}
