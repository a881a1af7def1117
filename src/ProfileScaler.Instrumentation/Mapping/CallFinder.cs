using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>Lists the calls in a stretch of one module's code.</summary>
internal sealed class CallFinder
{
    private readonly Dictionary<(MetadataToken, Code), Call> known = [];
    private readonly Dictionary<string, bool> delegateTypes = [];

    /// <summary>The calls, given which of them receive a new delegate, as <see cref="DelegateArguments"/> finds.</summary>
    public IEnumerable<Call> In(IEnumerable<Instruction> code, Dictionary<Instruction, Instruction> receivers) =>
        code.Select(instruction =>
                At(instruction) switch
                {
                    { Kind: CallKind.CreateDelegate } created
                        when receivers.TryGetValue(instruction, out var receiver)
                            && At(receiver) is { Kind: CallKind.Direct or CallKind.Virtual } call => created with
                    {
                        PassedTo = call.Target,
                    },
                    { Kind: CallKind.Direct or CallKind.Virtual, Delegates.IsEmpty: false } call
                        when receivers.ContainsValue(instruction) => call with
                    {
                        Delegates = DelegatesGiven(instruction.Callee!, instruction.Callee!.Parameters.SkipLast(1)),
                    },
                    var call => call,
                }
            )
            .OfType<Call>();

    /// <summary>What an async method or iterator sets going: the body, and for an iterator the clean-up that runs its <c>finally</c> blocks.</summary>
    public static IEnumerable<Call> Starting(MethodDefinition starter, TypeDefinition stateMachine) =>
        from method in stateMachine.Methods
        where method.Name is "MoveNext" or "System.IDisposable.Dispose" or "Dispose"
        select new Call(
            Signatures.Of(method),
            starter.ReturnType.Name.Contains("Enumerable", StringComparison.Ordinal)
                ? CallKind.Enumerable
                : CallKind.StateMachine
        );

    private Call? At(Instruction instruction)
    {
        if (instruction.Code == Code.Calli)
        {
            return new Call(Call.AnyDelegate, CallKind.InvokeDelegate);
        }

        if (instruction.Operand is not MethodReference callee || instruction.Code == Code.Ldtoken)
        {
            return null;
        }

        if (instruction.Code is Code.Ldftn or Code.Ldvirtftn)
        {
            var type =
                instruction.Next.Code == Code.Newobj ? DelegateName(instruction.Next.Callee!.DeclaringType) : null;
            return new Call(Signatures.Of(callee.Resolve() ?? callee), CallKind.CreateDelegate)
            {
                Delegates = [type ?? Call.AnyDelegate],
            };
        }

        if (callee is { Name: "Combine" or "Remove", DeclaringType.FullName: Call.AnyDelegate })
        {
            var type = instruction.Next is { Code: Code.Castclass, Operand: TypeReference cast }
                ? DelegateName(cast)
                : null;
            return new Call(type ?? Call.AnyDelegate, CallKind.CombineDelegates);
        }

        if (!known.TryGetValue((callee.MetadataToken, instruction.Code), out var call))
        {
            known[(callee.MetadataToken, instruction.Code)] = call = Describe(callee, instruction.Code);
        }

        return IsEnumerated(instruction.Next) ? call with { EnumeratedOnce = true } : call;
    }

    private Call Describe(MethodReference callee, Code code)
    {
        if (callee.Name == "Invoke" && DelegateName(callee.DeclaringType) is { } invoked)
        {
            return new Call(invoked, CallKind.InvokeDelegate);
        }

        var definition = callee.Resolve();
        var isVirtual = definition is null
            ? code == Code.Callvirt
            : definition.IsVirtual && (code == Code.Callvirt || definition.IsStatic);
        return new Call(Signatures.Of(definition ?? callee), isVirtual ? CallKind.Virtual : CallKind.Direct)
        {
            Delegates = DelegatesGiven(callee, callee.Parameters),
        };
    }

    private ImmutableArray<string> DelegatesGiven(MethodReference callee, IEnumerable<ParameterDefinition> parameters)
    {
        var given = parameters.Select(parameter => parameter.ParameterType);
        return
        [
            .. (callee.Name is "DynamicInvoke" or "BeginInvoke" ? given.Append(callee.DeclaringType) : given)
                .SelectMany(DelegatesIn)
                .Distinct(),
        ];
    }

    // An 'await foreach' loads a default cancellation token first.
    private static bool IsEnumerated(Instruction? next) =>
        next?.Callee?.Name == "GetEnumerator"
        || (next?.Next is { Code: Code.Initobj, Next.Next: { } call } && call.Callee?.Name == "GetAsyncEnumerator");

    private IEnumerable<string> DelegatesIn(TypeReference type) =>
        type switch
        {
            GenericParameter => [],
            FunctionPointerType => [Call.AnyDelegate],
            GenericInstanceType generic when DelegateName(generic) is null => generic.GenericArguments.SelectMany(
                DelegatesIn
            ),
            TypeSpecification wrapper and not GenericInstanceType => DelegatesIn(wrapper.ElementType),
            _ => DelegateName(type) is { } name ? [name] : [],
        };

    private string? DelegateName(TypeReference type)
    {
        var element = type.GetElementType();
        var name = element.FullName;
        if (name is Call.AnyDelegate or "System.MulticastDelegate")
        {
            return Call.AnyDelegate;
        }

        if (!delegateTypes.TryGetValue(name, out var isDelegate))
        {
            delegateTypes[name] = isDelegate =
                element is not GenericParameter && element.Resolve()?.BaseType?.FullName == "System.MulticastDelegate";
        }

        return isDelegate ? name : null;
    }
}
