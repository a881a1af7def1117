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
/// such a place was shared on its way in, so it need not be followed. The method is the project's own.
/// </remarks>
internal sealed class SharedDelegates(DelegateTypes types)
{
    public ImmutableArray<DelegateType> In(List<MethodDefinition> methods) =>
        [.. methods.SelectMany(SharedBy).Distinct()];

    private IEnumerable<DelegateType> SharedBy(MethodDefinition method)
    {
        foreach (var instruction in method.Body.Instructions)
        {
            var type = DelegateAt(instruction, method);
            if (type is null)
            {
                continue;
            }

            // An ldtoken names a field for an expression tree, which can then read it.
            var givesAccess =
                instruction.Code is Code.Ldflda or Code.Ldsflda or Code.Ldtoken
                || instruction.Code is Code.Ldarga or Code.Ldarga_S or Code.Ldloca or Code.Ldloca_S;
            if (givesAccess || !ValueUses.Of(instruction, method).TrueForAll(use => Keeps(use, method)))
            {
                yield return type;
            }
        }
    }

    /// <summary>The type of the delegate that an instruction pushes or gives access to, if it does.</summary>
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
        field is not null && field.Module == module && (field.IsPrivate || field.DeclaringType.Name.StartsWith('<'));

    private bool KeepsArgument(ValueUse use, ModuleDefinition module)
    {
        var callee = use.User.Callee!;
        var definition = callee.Resolve();
        if (definition?.Module != module || definition.IsVirtual || !definition.HasBody)
        {
            return false;
        }

        var takesReceiver = callee.HasThis && use.User.Code != Code.Newobj;
        var parameter = definition.Parameters.ElementAtOrDefault(use.Operand - (takesReceiver ? 1 : 0));
        return parameter is not null && IsOneDelegateType(parameter.ParameterType);
    }

    /// <summary>
    /// Whether a variable of a type is followed here in its turn. One whose type arguments are open stands for all its
    /// instances, and so does not hide any.
    /// </summary>
    private bool IsOneDelegateType(TypeReference type) => types.Of(type) is { Name: not Call.AnyDelegate };
}
