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
/// <see cref="Call.AnyDelegate"/>. <see cref="AccessFinder"/> and <see cref="SharedDelegates"/> cover the calls that no
/// instruction shows.
/// </remarks>
internal sealed class CallFinder(DelegateTypes delegateTypes, MemberNames names)
{
    /// <summary>What is known of a call from its callee and opcode alone, kept so as to work it out once.</summary>
    private readonly Dictionary<(MetadataToken Callee, Code Opcode), Call> described = [];

    /// <summary>The calls in one block, in order.</summary>
    /// <param name="method">The method that holds the block.</param>
    /// <param name="block">The block.</param>
    /// <param name="passedTo">
    /// For the <c>ldftn</c> of each new delegate that is a call's last argument and goes nowhere else, that call, as
    /// <see cref="DelegateArguments"/> finds it.
    /// </param>
    public IEnumerable<Call> In(MethodDefinition method, Block block, Dictionary<Instruction, Instruction> passedTo)
    {
        var certainCall = CertainCalls.In(block, method);
        foreach (var instruction in block.Code)
        {
            var call = CallAt(instruction);
            if (call is null)
            {
                continue;
            }

            // A new delegate that goes to only one call is noted where it is made, and is left off that call's list.
            if (call.Kind == CallKind.CreateDelegate)
            {
                call = WithPassedTo(call, passedTo.GetValueOrDefault(instruction));
            }
            else if (IsMethodCall(call) && !call.Delegates.IsEmpty && passedTo.ContainsValue(instruction))
            {
                call = WithoutLastArgument(call, instruction.Callee!);
            }

            // The result goes straight to a foreach, so if it is an iterator's, that body runs once for this call.
            if (Enumerations.FollowsOnce(instruction, method))
            {
                call = call with { EnumeratedOnce = true };
            }

            // A call is certain if nothing in its block can throw first. Analysis uses that to show that each trip of a
            // loop makes a demand. No method of .NET is a demand, so its calls are not marked, which keeps maps small.
            if (instruction == certainCall && call.Kind == CallKind.Direct && !Platform.HasMethod(call.Target))
            {
                call = call with { IsCertain = true };
            }

            yield return call;
        }
    }

    /// <summary>The calls of a method that has no counters, and so no blocks.</summary>
    public IEnumerable<Call> InUncounted(MethodDefinition method) =>
        method.Body.Instructions.Select(CallAt).OfType<Call>();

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
    private Call WithPassedTo(Call creation, Instruction? taker)
    {
        var receivingCall = taker is null ? null : CallAt(taker);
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
        WithDelegates(call, delegateTypes.GivenTo(callee, callee.Parameters.SkipLast(1)));

    private static Call WithDelegates(Call call, List<DelegateType> types) =>
        call with
        {
            Delegates = [.. types.Select(type => type.Name)],
            DelegateArguments = ArgumentsOf(types),
        };

    /// <summary>
    /// The type arguments of each delegate type, in order. An empty text or an empty list means that there are none or
    /// that they are not known, and so matches any.
    /// </summary>
    private static ImmutableArray<string> ArgumentsOf(List<DelegateType> types) =>
        types.TrueForAll(type => type.Arguments is null) ? [] : [.. types.Select(type => type.Arguments ?? "")];

    /// <summary>
    /// The call that an instruction makes or makes possible, or null if it has nothing to do with one.
    /// </summary>
    private Call? CallAt(Instruction instruction)
    {
        // A function pointer could lead to any method whose address is taken.
        if (instruction.Code == Code.Calli)
        {
            return new Call(Call.AnyDelegate, CallKind.InvokeDelegate);
        }

        if (instruction.Operand is not MethodReference callee)
        {
            return null;
        }

        // The runtime itself makes and indexes an array of several dimensions, and runs no code of its elements.
        if (callee.DeclaringType is ArrayType)
        {
            return null;
        }

        // An ldtoken names a method for an expression tree, which can then run it as a function pointer can.
        if (instruction.Code is Code.Ldftn or Code.Ldvirtftn or Code.Ldtoken)
        {
            return DescribeCreation(callee, instruction);
        }

        // AnyDelegate is the name of System.Delegate, which declares these two methods.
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

        // The receiver is the struct or enum that the call is made on, if that is known. Only its own method can run.
        var receiver = call.Kind == CallKind.Virtual ? ConstrainedCalls.ReceiverOf(instruction) : null;
        return receiver is null ? call : call with { Receiver = receiver };
    }

    // A delegate is made by 'ldftn target; newobj DelegateType'. With no newobj, the address is a function pointer. An
    // 'ldvirtftn' is noted in the same way, since analysis adds the overrides of every delegate's target.
    private Call DescribeCreation(MethodReference target, Instruction load)
    {
        var makesDelegate = load.Code != Code.Ldtoken && load.Next.Code == Code.Newobj;
        var type = makesDelegate ? delegateTypes.Of(load.Next.Callee!.DeclaringType) : null;
        var signature = names.SignatureOf(target.Resolve() ?? target);
        return WithDelegates(new Call(signature, CallKind.CreateDelegate), [type ?? DelegateType.Any]);
    }

    // The source 'a += b' becomes 'call Delegate.Combine; castclass DelegateType', and 'a -= b' likewise calls Remove.
    private Call DescribeCombination(Instruction? next)
    {
        var type = next is { Code: Code.Castclass, Operand: TypeReference cast } ? delegateTypes.Of(cast) : null;
        return new Call(type?.Name ?? Call.AnyDelegate, CallKind.CombineDelegates);
    }

    private Call DescribeCall(MethodReference callee, Code opcode)
    {
        var invokedType = callee.Name == "Invoke" ? delegateTypes.Of(callee.DeclaringType) : null;
        if (invokedType is not null)
        {
            return new Call(invokedType.Name, CallKind.InvokeDelegate)
            {
                DelegateArguments = ArgumentsOf([invokedType]),
            };
        }

        var definition = callee.Resolve();
        var signature = names.SignatureOf(definition ?? callee);
        var kind = MayReachOverride(definition, opcode) ? CallKind.Virtual : CallKind.Direct;
        return WithDelegates(new Call(signature, kind), delegateTypes.GivenTo(callee, callee.Parameters));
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
}
