using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Placement;

/// <summary>
/// Reads from metadata the type of the value that an instruction pushes, as the instruction's own method would write
/// it. The answer is null wherever there is any doubt.
/// </summary>
internal static class DeclaredTypes
{
    /// <summary>
    /// The type, or null if the instruction names none, as with arithmetic, a constant or <c>this</c>.
    /// </summary>
    public static TypeReference? OfResult(Instruction instruction, MethodDefinition method)
    {
        if (instruction.LoadedLocal is int local)
        {
            return method.Body.Variables[local].VariableType;
        }

        if (instruction.LoadsArgument)
        {
            return instruction.LoadedParameter(method)?.ParameterType;
        }

        return (instruction.Code, instruction.Operand) switch
        {
            (Code.Ldfld or Code.Ldsfld, FieldReference field) => AsSeenByCaller(field.FieldType, field),
            (Code.Ldflda, FieldReference field) => AddressOf(AsSeenByCaller(field.FieldType, field)),
            (Code.Call or Code.Callvirt, MethodReference callee) => AsSeenByCaller(callee.ReturnType, callee),
            (Code.Calli, CallSite signature) => signature.ReturnType,
            (Code.Ldelem_Any or Code.Ldobj or Code.Unbox_Any, TypeReference type) => AsInSignature(type),
            (Code.Ldelema, TypeReference type) => AddressOf(AsInSignature(type)),
            _ => null,
        };
    }

    /// <summary>
    /// A text that two types in one method share only if they are the same type. It is null for a type with a rare
    /// part, such as a function pointer.
    /// </summary>
    public static string? Identity(TypeReference type)
    {
        switch (type)
        {
            case GenericParameter parameter:
                return $"{parameter.Type} {parameter.Position}";
            case GenericInstanceType generic:
                var parts = generic.GenericArguments.Prepend(generic.ElementType).Select(Identity).ToList();
                return parts.Contains(null) ? null : $"<{string.Join(',', parts)}>";
            case ByReferenceType or PointerType or ArrayType { IsVector: true }:
                var element = Identity(((TypeSpecification)type).ElementType);
                return element is null ? null : $"{type.MetadataType}({element})";
            case TypeSpecification:
                return null;
            default:
                // Two assemblies can each have a type of the same name.
                return $"[{type.Scope}]{type.FullName}";
        }
    }

    /// <summary>A type from a member's signature, with the type arguments in place of the type parameters.</summary>
    private static TypeReference? AsSeenByCaller(TypeReference declared, MemberReference member)
    {
        var type = StackEffects.Unmodified(declared);
        switch (type)
        {
            case { ContainsGenericParameter: false }:
                return type;
            case GenericParameter parameter:
                var owner = parameter.Type == GenericParameterType.Method ? member : member.DeclaringType;
                return (owner as IGenericInstance)?.GenericArguments[parameter.Position];
            case GenericInstanceType generic:
                return WithArguments(generic, member);
            case ByReferenceType reference:
                return AddressOf(AsSeenByCaller(reference.ElementType, member));
            case PointerType pointer:
                var target = AsSeenByCaller(pointer.ElementType, member);
                return target is null ? null : new PointerType(target);
            case ArrayType array:
                var element = AsSeenByCaller(array.ElementType, member);
                return element is null ? null : WithElement(array, element);
            default:
                return null;
        }
    }

    private static GenericInstanceType? WithArguments(GenericInstanceType generic, MemberReference member)
    {
        var seen = new GenericInstanceType(generic.ElementType);
        foreach (var argument in generic.GenericArguments)
        {
            var seenArgument = AsSeenByCaller(argument, member);
            if (seenArgument is null)
            {
                return null;
            }

            seen.GenericArguments.Add(seenArgument);
        }

        return seen;
    }

    private static ArrayType WithElement(ArrayType array, TypeReference element)
    {
        var copy = new ArrayType(element);
        copy.Dimensions.Clear();
        foreach (var dimension in array.Dimensions)
        {
            copy.Dimensions.Add(dimension);
        }

        return copy;
    }

    /// <summary>
    /// A signature says whether each type in it is a struct. An instruction that names another assembly's type does
    /// not, and Cecil then takes it for a class. So the definition is asked.
    /// </summary>
    private static TypeReference? AsInSignature(TypeReference operand)
    {
        if (operand is TypeSpecification or GenericParameter or TypeDefinition || operand.IsValueType)
        {
            return operand;
        }

        var definition = operand.Resolve();
        if (definition is null)
        {
            return null;
        }

        if (!definition.IsValueType)
        {
            return operand;
        }

        return new TypeReference(operand.Namespace, operand.Name, operand.Module, operand.Scope, valueType: true)
        {
            DeclaringType = operand.DeclaringType,
        };
    }

    private static ByReferenceType? AddressOf(TypeReference? type) => type is null ? null : new ByReferenceType(type);
}
