using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>Instructions in their shortest forms, since a method's IL size decides whether the JIT inlines it.</summary>
internal static class Emit
{
    private static readonly OpCode[] Loads = [OpCodes.Ldloc_0, OpCodes.Ldloc_1, OpCodes.Ldloc_2, OpCodes.Ldloc_3];
    private static readonly OpCode[] Arguments = [OpCodes.Ldarg_0, OpCodes.Ldarg_1, OpCodes.Ldarg_2, OpCodes.Ldarg_3];
    private static readonly OpCode[] Stores = [OpCodes.Stloc_0, OpCodes.Stloc_1, OpCodes.Stloc_2, OpCodes.Stloc_3];

    /// <summary><c>slab[counter]++</c>, with no bounds check: one machine instruction.</summary>
    public static Instruction[] Increment(Instruction loadSlab, int counter) =>
        [
            loadSlab,
            Constant(checked(counter * sizeof(long))),
            Instruction.Create(OpCodes.Add),
            Instruction.Create(OpCodes.Dup),
            Instruction.Create(OpCodes.Ldind_I8),
            Instruction.Create(OpCodes.Ldc_I4_1),
            Instruction.Create(OpCodes.Conv_I8),
            Instruction.Create(OpCodes.Add),
            Instruction.Create(OpCodes.Stind_I8),
        ];

    public static Instruction CopyOf(Instruction instruction)
    {
        var copy = Instruction.Create(OpCodes.Nop);
        (copy.OpCode, copy.Operand, copy.Offset) = (instruction.OpCode, instruction.Operand, instruction.Offset);
        return copy;
    }

    public static Instruction Constant(int value) =>
        value is >= sbyte.MinValue and <= sbyte.MaxValue
            ? Instruction.Create(OpCodes.Ldc_I4_S, (sbyte)value)
            : Instruction.Create(OpCodes.Ldc_I4, value);

    public static Instruction LoadLocal(VariableDefinition local) =>
        Local(local, Loads, OpCodes.Ldloc_S, OpCodes.Ldloc);

    public static Instruction LoadArgument(ParameterDefinition parameter) =>
        parameter.Index < Arguments.Length
            ? Instruction.Create(Arguments[parameter.Index])
            : Instruction.Create(parameter.Index <= byte.MaxValue ? OpCodes.Ldarg_S : OpCodes.Ldarg, parameter);

    public static Instruction StoreLocal(VariableDefinition local) =>
        Local(local, Stores, OpCodes.Stloc_S, OpCodes.Stloc);

    private static Instruction Local(VariableDefinition local, OpCode[] numbered, OpCode shortForm, OpCode longForm) =>
        local.Index < numbered.Length
            ? Instruction.Create(numbered[local.Index])
            : Instruction.Create(local.Index <= byte.MaxValue ? shortForm : longForm, local);
}
