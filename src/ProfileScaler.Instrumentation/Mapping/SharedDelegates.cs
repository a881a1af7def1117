using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>Finds the types of delegate that a module puts where code outside might find them.</summary>
/// <remarks>
/// A type is kept to the module only if every value of it is invoked, compared, or moved to a variable, parameter or
/// private field of the module that has a delegate's type too. Any other use shares it: returning it, taking its
/// address, or passing it as an <c>object</c>, as a <c>T</c> or to a virtual method. A value that comes back out of
/// such a place was shared on its way in, so it need not be followed. The technique is the project's own.
/// <para>
/// Where code outside can look for delegates, analysis takes every method that is made into a delegate of a shared type
/// as exposed. So a type that is listed needlessly can only raise a bound, and any use that is not known shares it.
/// Each load of a variable, parameter or field is examined afresh, so a value is followed only as far as its next
/// store.
/// </para>
/// </remarks>
internal sealed class SharedDelegates(DelegateTypes types)
{
    private readonly List<DelegateType> shared = [];

    /// <summary>The types that any method read so far shares. It is empty if they keep all to the module.</summary>
    public ImmutableArray<DelegateType> All => [.. shared.Distinct()];

    /// <summary>Notes the types that one method shares.</summary>
    public void Read(MethodDefinition method) => shared.AddRange(SharedBy(method));

    private IEnumerable<DelegateType> SharedBy(MethodDefinition method)
    {
        foreach (var instruction in method.Body.Instructions)
        {
            var type = DelegateAt(instruction, method);
            if (type is null)
            {
                continue;
            }

            // An address can be passed anywhere. An ldtoken names a field for an expression tree, which can read it.
            var givesAccess =
                instruction.Code is Code.Ldflda or Code.Ldsflda or Code.Ldtoken
                || instruction.Code is Code.Ldarga or Code.Ldarga_S or Code.Ldloca or Code.Ldloca_S;
            if (givesAccess || !ValueUses.Of(instruction, method).TrueForAll(use => Keeps(use, method)))
            {
                yield return type;
            }
        }
    }

    /// <summary>
    /// The type of the delegate that an instruction pushes or gives access to, or null if there is none. A call's
    /// result is left out, since a delegate that the program returns is shared by that return.
    /// </summary>
    private DelegateType? DelegateAt(Instruction instruction, MethodDefinition method)
    {
        var local = instruction.LoadedLocal ?? instruction.AddressedLocal;
        if (local is not null)
        {
            return types.Of(method.Body.Variables[local.Value].VariableType);
        }

        if (instruction.LoadsArgument)
        {
            var parameter = instruction.LoadedParameter(method);
            return parameter is null ? null : types.Of(parameter.ParameterType);
        }

        return instruction.Operand switch
        {
            ParameterDefinition parameter when instruction.Code is Code.Ldarga or Code.Ldarga_S => types.Of(
                parameter.ParameterType
            ),
            FieldReference field when instruction.StoredField is null => types.Of(field.FieldType, field),
            MethodReference constructor when instruction.Code == Code.Newobj => types.Of(constructor.DeclaringType),
            TypeReference cast when instruction.Code is Code.Castclass or Code.Isinst or Code.Unbox_Any => types.Of(
                cast
            ),
            _ => null,
        };
    }

    /// <summary>Whether a use keeps the delegate where only this module's code can get at it.</summary>
    private bool Keeps(ValueUse use, MethodDefinition method)
    {
        var user = use.User;
        if (use.IsOnlyLookedAt)
        {
            return true;
        }

        if (use.IsReceiver)
        {
            return user.Callee!.Name == "Invoke";
        }

        if (user.StoredLocal is int local)
        {
            return IsOneDelegateType(method.Body.Variables[local].VariableType);
        }

        if (user.StoredField is FieldReference field)
        {
            return IsOneDelegateType(field.FieldType) && IsHidden(field.Resolve(), method.Module);
        }

        return user.Callee is not null && KeepsArgument(use, method.Module);
    }

    // The compiler's closure classes have public fields, but only the module's own code ever holds a closure.
    private static bool IsHidden(FieldDefinition? field, ModuleDefinition module) =>
        field is not null
        && field.Module == module
        && (field.IsPrivate || field.DeclaringType.Name.StartsWith("<>", StringComparison.Ordinal));

    /// <summary>
    /// Whether the delegate is passed, as a delegate, to a method whose IL is examined here too. An override or a
    /// method with no body could be code outside.
    /// </summary>
    private bool KeepsArgument(ValueUse use, ModuleDefinition module)
    {
        var callee = use.User.Callee!;
        var definition = callee.Resolve();
        if (definition?.Module != module || definition.IsVirtual || !definition.HasBody)
        {
            return false;
        }

        // The use's operand counts the receiver as 0, and the list of parameters leaves the receiver out.
        var takesReceiver = callee.HasThis && use.User.Code != Code.Newobj;
        var parameter = definition.Parameters.ElementAtOrDefault(use.Operand - (takesReceiver ? 1 : 0));
        return parameter is not null && IsOneDelegateType(parameter.ParameterType);
    }

    /// <summary>
    /// Whether a type is a particular delegate type, and not <c>object</c>, <c>Delegate</c> or a <c>T</c>. Only then
    /// are loads of a variable of that type examined in their turn. An open type such as <c>Func&lt;T&gt;</c> will do,
    /// since to share it is to share all its instances.
    /// </summary>
    private bool IsOneDelegateType(TypeReference type) => types.Of(type) is { Name: not Call.AnyDelegate };
}
