using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Placement;

/// <summary>
/// Finds a value's holding type: the type of a local that can take it from the evaluation stack and give it back
/// unchanged. A probe parks pending values in such locals. An integer or enum is held as the stack holds it, as
/// <c>int</c>, <c>long</c> or <c>nint</c>, and every class as <c>object</c>, so that many values can share a local. A
/// struct, a type parameter or a managed address keeps its own type. Where the type is in doubt, the answer is null.
/// The value is then not parked, which costs only a stack slot.
/// </summary>
internal static class HoldingTypes
{
    /// <summary>The holding type of the value that an instruction pushes.</summary>
    /// <param name="instruction">The instruction.</param>
    /// <param name="method">The method that it is in.</param>
    /// <param name="operands">The holding types of the values it takes, top one last, and null if unknown.</param>
    public static TypeReference? OfResult(
        Instruction instruction,
        MethodDefinition method,
        List<TypeReference?> operands
    )
    {
        var types = method.Module.TypeSystem;
        if (MayGiveUnmanagedAddress(instruction, operands))
        {
            return null;
        }

        // Metadata gives the type of a variable, a field or a call's result. Otherwise the opcode must tell.
        var declared = DeclaredTypes.OfResult(instruction, method);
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
            Code.Conv_Ovf_I1 or Code.Conv_Ovf_U1 or Code.Conv_Ovf_I2 or Code.Conv_Ovf_U2 => types.Int32,
            Code.Conv_Ovf_I4 or Code.Conv_Ovf_U4 or Code.Conv_Ovf_I4_Un or Code.Conv_Ovf_U4_Un => types.Int32,
            Code.Ldelem_I1 or Code.Ldelem_U1 or Code.Ldelem_I2 or Code.Ldelem_U2 => types.Int32,
            Code.Ldind_I1 or Code.Ldind_U1 or Code.Ldind_I2 or Code.Ldind_U2 => types.Int32,
            Code.Ldelem_I4 or Code.Ldelem_U4 or Code.Ldind_I4 or Code.Ldind_U4 => types.Int32,
            Code.Conv_I or Code.Conv_U or Code.Ldelem_I or Code.Ldind_I => types.IntPtr,
            Code.Conv_Ovf_I8 or Code.Conv_Ovf_U8 or Code.Conv_Ovf_I8_Un or Code.Conv_Ovf_U8_Un => types.Int64,
            Code.Ldc_I8 or Code.Conv_I8 or Code.Conv_U8 or Code.Ldelem_I8 or Code.Ldind_I8 => types.Int64,
            Code.Ldc_R4 or Code.Conv_R4 or Code.Ldelem_R4 or Code.Ldind_R4 => types.Single,
            Code.Ldc_R8 or Code.Conv_R8 or Code.Ldelem_R8 or Code.Ldind_R8 => types.Double,

            Code.Neg or Code.Not or Code.Shl or Code.Shr or Code.Shr_Un => operands.FirstOrDefault(),
            Code.Add or Code.Sub or Code.Mul or Code.Div or Code.Div_Un or Code.Rem or Code.Rem_Un => Common(operands),
            Code.Add_Ovf or Code.Sub_Ovf or Code.Mul_Ovf or Code.And or Code.Or or Code.Xor => Common(operands),
            Code.Add_Ovf_Un or Code.Sub_Ovf_Un or Code.Mul_Ovf_Un => Common(operands),
            _ => null,
        };
    }

    // Two numbers of one type give that type, and a native integer with an int gives a native integer (ECMA-335,
    // III.1.5, table 2). Any other pair, such as one with a managed address, is left unknown.
    private static TypeReference? Common(List<TypeReference?> operands) =>
        operands switch
        {
            [{ IsPrimitive: true } left, var right] when left == right => left,
            [{ MetadataType: MetadataType.IntPtr } left, { MetadataType: MetadataType.Int32 }] => left,
            _ => null,
        };

    // The address of a field is a managed one only if it is taken from an object or from a managed address. From a
    // pointer, ldflda gives a pointer, for which the type that metadata suggests would be wrong.
    private static bool MayGiveUnmanagedAddress(Instruction instruction, List<TypeReference?> operands) =>
        instruction.Code == Code.Ldflda
        && operands is not [{ MetadataType: MetadataType.Object or MetadataType.ByReference }];

    private static TypeReference? Holding(TypeReference declared, TypeSystem types)
    {
        var type = StackEffects.Unmodified(declared);
        return type.MetadataType switch
        {
            MetadataType.Boolean or MetadataType.Char or MetadataType.SByte or MetadataType.Byte => types.Int32,
            MetadataType.Int16 or MetadataType.UInt16 or MetadataType.Int32 or MetadataType.UInt32 => types.Int32,
            MetadataType.Int64 or MetadataType.UInt64 => types.Int64,
            MetadataType.IntPtr or MetadataType.UIntPtr => types.IntPtr,
            MetadataType.Pointer or MetadataType.FunctionPointer => types.IntPtr,
            MetadataType.Single => types.Single,
            MetadataType.Double => types.Double,
            MetadataType.Object or MetadataType.String or MetadataType.Class or MetadataType.Array => types.Object,
            MetadataType.GenericInstance when !type.IsValueType => types.Object,
            MetadataType.ValueType or MetadataType.GenericInstance => HoldingStructOrEnum(type, types),

            // Var and MVar are type parameters. Addresses cannot all share one type, since Mono refuses an address of
            // one type in a local for another.
            MetadataType.Var or MetadataType.MVar or MetadataType.ByReference => Itself(type),
            _ => null,
        };
    }

    private static TypeReference? HoldingStructOrEnum(TypeReference type, TypeSystem types)
    {
        // A local of a type whose assembly is missing would keep the whole method from running.
        var definition = type.Resolve();
        if (definition is null)
        {
            return null;
        }

        // An enum's one instance field has its underlying integer type.
        return definition.IsEnum
            ? Holding(definition.Fields.First(field => !field.IsStatic).FieldType, types)
            : Itself(type);
    }

    // Values share a local if their types have the same identity, a text that tells types apart. A rare type has none,
    // and could land in another type's local, so it is left unknown.
    private static TypeReference? Itself(TypeReference type) => DeclaredTypes.Identity(type) is null ? null : type;
}
