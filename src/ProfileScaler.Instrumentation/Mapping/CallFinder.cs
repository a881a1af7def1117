using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Lists the calls in a stretch of one module's code, from which the call graph is built. A call here is any
/// instruction that runs a method or makes it possible to run one, such as creating a delegate.
/// </summary>
/// <remarks>
/// A call that is missed could make a bound too low. So each call also lists the types of delegate that it is given,
/// since the callee might invoke them, and a delegate whose type is not plain from the IL is recorded as
/// <see cref="Call.AnyDelegate"/>. Calls by reflection are not seen; see docs/worst-case.md.
/// </remarks>
internal sealed class CallFinder
{
    private readonly Dictionary<(MetadataToken Callee, Code Opcode), Call> described = [];
    private readonly DelegateTypes delegateTypes = new();

    /// <summary>The calls in some code, in order.</summary>
    /// <param name="code">The instructions.</param>
    /// <param name="receivers">
    /// For each new delegate that goes straight into a call, that call, as <see cref="DelegateArguments"/> finds it.
    /// </param>
    public IEnumerable<Call> In(IEnumerable<Instruction> code, Dictionary<Instruction, Instruction> receivers)
    {
        foreach (var instruction in code)
        {
            var call = CallAt(instruction);
            if (call is null)
            {
                continue;
            }

            if (call.Kind == CallKind.CreateDelegate)
            {
                yield return WithReceiver(call, receivers.GetValueOrDefault(instruction));
            }
            else if (IsMethodCall(call) && !call.Delegates.IsEmpty && receivers.ContainsValue(instruction))
            {
                yield return WithoutLastArgument(call, instruction.Callee!);
            }
            else
            {
                yield return call;
            }
        }
    }

    /// <summary>
    /// The calls that stand for starting an async method or iterator. They go to its state machine's body, and to the
    /// <c>Dispose</c> that runs an iterator's <c>finally</c> blocks.
    /// </summary>
    public static IEnumerable<Call> Starting(MethodDefinition starter, TypeDefinition stateMachine)
    {
        // A sequence can be enumerated any number of times, whereas a task or an enumerator runs through once.
        var returnsSequence = starter.ReturnType.Name.Contains("Enumerable", StringComparison.Ordinal);
        var kind = returnsSequence ? CallKind.Enumerable : CallKind.StateMachine;
        return stateMachine
            .Methods.Where(method => method.Name is "MoveNext" or "System.IDisposable.Dispose" or "Dispose")
            .Select(method => new Call(Signatures.Of(method), kind));
    }

    private static bool IsMethodCall(Call call) => call.Kind is CallKind.Direct or CallKind.Virtual;

    /// <summary>Notes on the creation of a delegate which method it is passed to, if that is known.</summary>
    private Call WithReceiver(Call creation, Instruction? receiver)
    {
        var receivingCall = receiver is null ? null : CallAt(receiver);
        if (receivingCall is null || !IsMethodCall(receivingCall))
        {
            return creation;
        }

        return creation with
        {
            PassedTo = receivingCall.Target,
        };
    }

    // The last argument is a new delegate, which its own PassedTo accounts for. Listing its type here as well would
    // say that the callee might be given any delegate of that type.
    private Call WithoutLastArgument(Call call, MethodReference callee) =>
        call with
        {
            Delegates = delegateTypes.GivenTo(callee, callee.Parameters.SkipLast(1)),
        };

    private Call? CallAt(Instruction instruction)
    {
        // A function pointer could lead to any method whose address is taken.
        if (instruction.Code == Code.Calli)
        {
            return new Call(Call.AnyDelegate, CallKind.InvokeDelegate);
        }

        // An ldtoken names a method for reflection, and does not run it.
        if (instruction.Operand is not MethodReference callee || instruction.Code == Code.Ldtoken)
        {
            return null;
        }

        if (instruction.Code is Code.Ldftn or Code.Ldvirtftn)
        {
            return DescribeCreation(callee, instruction.Next);
        }

        if (callee.Name is "Combine" or "Remove" && callee.DeclaringType?.FullName == Call.AnyDelegate)
        {
            return DescribeCombination(instruction.Next);
        }

        var key = (callee.MetadataToken, instruction.Code);
        if (!described.TryGetValue(key, out var call))
        {
            call = DescribeCall(callee, instruction.Code);
            described[key] = call;
        }

        return StartsForeach(instruction.Next) ? call with { EnumeratedOnce = true } : call;
    }

    // A delegate is made by 'ldftn target; newobj DelegateType'. With no newobj, the address is a function pointer.
    private Call DescribeCreation(MethodReference target, Instruction next)
    {
        var type = next.Code == Code.Newobj ? delegateTypes.NameOf(next.Callee!.DeclaringType) : null;
        var signature = Signatures.Of(target.Resolve() ?? target);
        return new Call(signature, CallKind.CreateDelegate) { Delegates = [type ?? Call.AnyDelegate] };
    }

    // The source 'a += b' becomes 'call Delegate.Combine; castclass DelegateType', and 'a -= b' likewise calls Remove.
    private Call DescribeCombination(Instruction? next)
    {
        var type = next is { Code: Code.Castclass, Operand: TypeReference cast } ? delegateTypes.NameOf(cast) : null;
        return new Call(type ?? Call.AnyDelegate, CallKind.CombineDelegates);
    }

    private Call DescribeCall(MethodReference callee, Code opcode)
    {
        var invokedType = callee.Name == "Invoke" ? delegateTypes.NameOf(callee.DeclaringType) : null;
        if (invokedType is not null)
        {
            return new Call(invokedType, CallKind.InvokeDelegate);
        }

        var definition = callee.Resolve();
        var signature = Signatures.Of(definition ?? callee);
        var kind = MayReachOverride(definition, opcode) ? CallKind.Virtual : CallKind.Direct;
        return new Call(signature, kind) { Delegates = delegateTypes.GivenTo(callee, callee.Parameters) };
    }

    private static bool MayReachOverride(MethodDefinition? callee, Code opcode)
    {
        // A method whose assembly cannot be found might be virtual.
        if (callee is null)
        {
            return opcode == Code.Callvirt;
        }

        // A static virtual member of an interface is dispatched on a type, though its opcode is a plain call.
        return callee.IsVirtual && (opcode == Code.Callvirt || callee.IsStatic);
    }

    /// <summary>Whether the code from an instruction on starts to enumerate the value on top of the stack.</summary>
    private static bool StartsForeach(Instruction? first)
    {
        if (first?.Callee?.Name == "GetEnumerator")
        {
            return true;
        }

        // An 'await foreach' first loads a default cancellation token: 'ldloca; initobj; ldloc; callvirt'.
        var second = first?.Next;
        var fourth = second?.Next?.Next;
        return second?.Code == Code.Initobj && fourth?.Callee?.Name == "GetAsyncEnumerator";
    }
}
