using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Placement;

/// <summary>
/// Finds the type of a local that can hold a value from the evaluation stack and give it back unchanged. There are only
/// a few, so that values can share locals: the stack's own kinds of number, <c>object</c> for every class, and the
/// method's type parameters. For anything else, such as a struct or an address, the answer is null.
/// </summary>
internal static class HoldingTypes
{
    /// <summary>The holding type of the value that an instruction pushes.</summary>
    /// <param name="instruction">The instruction.</param>
    /// <param name="method">The method that it is in.</param>
    /// <param name="operands">The holding types of the values that it takes, with the top one last.</param>
    public static TypeReference? OfResult(
        Instruction instruction,
        MethodDefinition method,
        List<TypeReference?> operands
    )
    {
        var types = method.Module.TypeSystem;
        var declared = DeclaredType(instruction, method);
        if (declared is not null)
        {
            return Holding(declared, types);
        }

        if (instruction.IntConstant is not null)
        {
            return types.Int32;
        }

        return instruction.Code switch
        {
            Code.Ldnull or Code.Ldstr or Code.Ldelem_Ref or Code.Ldind_Ref => types.Object,
            Code.Castclass or Code.Isinst or Code.Box or Code.Newarr => types.Object,

            Code.Ceq or Code.Cgt or Code.Cgt_Un or Code.Clt or Code.Clt_Un => types.Int32,
            Code.Conv_I1 or Code.Conv_U1 or Code.Conv_I2 or Code.Conv_U2 or Code.Conv_I4 or Code.Conv_U4 => types.Int32,
            Code.Ldelem_U1 or Code.Ldelem_U2 or Code.Ldelem_I4 => types.Int32,
            Code.Ldind_U1 or Code.Ldind_U2 or Code.Ldind_I4 => types.Int32,
            Code.Ldc_I8 or Code.Conv_I8 or Code.Conv_U8 or Code.Ldelem_I8 or Code.Ldind_I8 => types.Int64,
            Code.Ldc_R4 or Code.Conv_R4 or Code.Ldelem_R4 or Code.Ldind_R4 => types.Single,
            Code.Ldc_R8 or Code.Conv_R8 or Code.Ldelem_R8 or Code.Ldind_R8 => types.Double,

            Code.Neg or Code.Not or Code.Shl or Code.Shr or Code.Shr_Un => operands.FirstOrDefault(),
            Code.Add or Code.Sub or Code.Mul or Code.Div or Code.Div_Un or Code.Rem or Code.Rem_Un => Common(operands),
            Code.Add_Ovf or Code.Sub_Ovf or Code.Mul_Ovf or Code.And or Code.Or or Code.Xor => Common(operands),
            _ => null,
        };
    }

    // Arithmetic on two kinds of value, such as an address and an integer, is not followed.
    private static TypeReference? Common(List<TypeReference?> operands) =>
        operands is [{ IsPrimitive: true } left, var right] && left == right ? left : null;

    /// <summary>The type of the local, argument, field or method whose value an instruction pushes.</summary>
    private static TypeReference? DeclaredType(Instruction instruction, MethodDefinition method)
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
            (Code.Call or Code.Callvirt, MethodReference callee) => AsSeenByCaller(callee.ReturnType, callee),
            _ => null,
        };
    }

    /// <summary>
    /// A member's type, with the type argument in its place if it is one of the member's type parameters.
    /// </summary>
    private static TypeReference? AsSeenByCaller(TypeReference type, MemberReference member)
    {
        if (StackEffects.Unmodified(type) is not GenericParameter parameter)
        {
            return type;
        }

        var owner = parameter.Type == GenericParameterType.Method ? member : member.DeclaringType;
        return (owner as IGenericInstance)?.GenericArguments[parameter.Position];
    }

    private static TypeReference? Holding(TypeReference declared, TypeSystem types)
    {
        var type = StackEffects.Unmodified(declared);
        return type.MetadataType switch
        {
            MetadataType.Boolean or MetadataType.Char or MetadataType.SByte or MetadataType.Byte => types.Int32,
            MetadataType.Int16 or MetadataType.UInt16 or MetadataType.Int32 or MetadataType.UInt32 => types.Int32,
            MetadataType.Int64 or MetadataType.UInt64 => types.Int64,
            MetadataType.IntPtr or MetadataType.UIntPtr => types.IntPtr,
            MetadataType.Single => types.Single,
            MetadataType.Double => types.Double,
            MetadataType.Object or MetadataType.String or MetadataType.Class or MetadataType.Array => types.Object,
            MetadataType.GenericInstance when !type.IsValueType => types.Object,
            MetadataType.Var or MetadataType.MVar => type,
            MetadataType.ValueType => HoldingEnum(type, types),
            _ => null,
        };
    }

    // An enum's one instance field has its underlying integer type.
    private static TypeReference? HoldingEnum(TypeReference type, TypeSystem types)
    {
        var definition = type.Resolve();
        if (definition is not { IsEnum: true })
        {
            return null;
        }

        return Holding(definition.Fields.First(field => !field.IsStatic).FieldType, types);
    }
}
