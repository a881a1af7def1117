using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Placement;

/// <summary>Sorts IL instructions into the kinds of <see cref="Operation"/>.</summary>
/// <remarks>
/// Cecil gives an operand as a definition only if it is a member of this module, and is not reached through generic
/// arguments. Any other field or method might fail to load, so an instruction that uses one is
/// <see cref="Operation.Unknown"/>. So is every instruction that is not listed here. That is safe, because
/// <c>Hazards</c> takes an unknown instruction to be able to throw, and that only adds probes.
/// </remarks>
internal static class Operations
{
    public static Operation Of(Instruction instruction)
    {
        // A 'leave' is left out because it can run a finally block, which might throw.
        if (instruction.Targets.Length > 0 && !instruction.IsLeave)
        {
            return Operation.Control;
        }

        if (instruction.LoadedLocal is not null)
        {
            return Operation.LoadLocal;
        }

        if (instruction.StoredLocal is not null)
        {
            return Operation.Consume;
        }

        var operand = instruction.Operand;
        var usesInstanceField = operand is FieldDefinition { IsStatic: false };
        return instruction.Code switch
        {
            Code.Nop or Code.Ret => Operation.Control,

            Code.Ldnull or Code.Ldc_I4_M1 or Code.Ldc_I4_0 or Code.Ldc_I4_1 or Code.Ldc_I4_2 => Operation.LoadConstant,
            Code.Ldc_I4_3 or Code.Ldc_I4_4 or Code.Ldc_I4_5 or Code.Ldc_I4_6 or Code.Ldc_I4_7 => Operation.LoadConstant,
            Code.Ldc_I4_8 or Code.Ldc_I4_S or Code.Ldc_I4 or Code.Ldc_I8 => Operation.LoadConstant,
            Code.Ldc_R4 or Code.Ldc_R8 => Operation.LoadConstant,

            Code.Ldarg_0 or Code.Ldarg_1 or Code.Ldarg_2 or Code.Ldarg_3 => Operation.LoadArgument,
            Code.Ldarg_S when operand is ParameterDefinition => Operation.LoadArgument,
            Code.Ldarga_S or Code.Ldloca_S => Operation.LoadVariableAddress,
            Code.Dup => Operation.Duplicate,
            Code.Pop or Code.Starg_S => Operation.Consume,

            Code.Neg or Code.Not => Operation.Unary,
            Code.Conv_I1 or Code.Conv_I2 or Code.Conv_I4 or Code.Conv_I8 => Operation.Unary,
            Code.Conv_U1 or Code.Conv_U2 or Code.Conv_U4 or Code.Conv_U8 => Operation.Unary,
            Code.Conv_R4 or Code.Conv_R8 or Code.Conv_R_Un => Operation.Unary,

            Code.Add or Code.Sub or Code.Mul => Operation.Binary,
            Code.And or Code.Or or Code.Xor or Code.Shl or Code.Shr or Code.Shr_Un => Operation.Binary,
            Code.Ceq or Code.Cgt or Code.Cgt_Un or Code.Clt or Code.Clt_Un => Operation.Binary,
            Code.Div or Code.Div_Un or Code.Rem or Code.Rem_Un => Operation.Division,

            Code.Ldfld when usesInstanceField => Operation.LoadField,
            Code.Ldflda when usesInstanceField => Operation.LoadFieldAddress,
            Code.Stfld when usesInstanceField => Operation.StoreInTarget,
            Code.Ldsfld when operand is FieldDefinition => Operation.LoadStaticField,

            Code.Ldobj when operand is TypeReference => Operation.LoadFromAddress,
            Code.Stobj => Operation.StoreInTarget,
            Code.Initobj => Operation.ClearAtAddress,

            Code.Call or Code.Callvirt or Code.Newobj when operand is MethodDefinition => Operation.Call,
            _ => Operation.Unknown,
        };
    }
}
