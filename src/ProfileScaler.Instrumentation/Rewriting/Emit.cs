using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>Makes instructions in short forms, since the JIT inlines only methods with little IL.</summary>
internal static class Emit
{
    private static readonly OpCode[] Loads = [OpCodes.Ldloc_0, OpCodes.Ldloc_1, OpCodes.Ldloc_2, OpCodes.Ldloc_3];
    private static readonly OpCode[] Stores = [OpCodes.Stloc_0, OpCodes.Stloc_1, OpCodes.Stloc_2, OpCodes.Stloc_3];
    private static readonly OpCode[] SmallConstants =
    [
        OpCodes.Ldc_I4_0,
        OpCodes.Ldc_I4_1,
        OpCodes.Ldc_I4_2,
        OpCodes.Ldc_I4_3,
        OpCodes.Ldc_I4_4,
        OpCodes.Ldc_I4_5,
        OpCodes.Ldc_I4_6,
        OpCodes.Ldc_I4_7,
        OpCodes.Ldc_I4_8,
    ];

    /// <summary><c>slab[counter] = slab[counter] + 1</c>, which the JIT makes into one machine instruction.</summary>
    /// <remarks>
    /// The address is written twice. With <c>dup</c> the IL would be shorter, but unoptimised code keeps a stack slot
    /// for each <c>dup</c>, so a method's frame would grow with its probes.
    /// </remarks>
    /// <param name="slab">A local that points at the method's first 64-bit counter in this thread's slab.</param>
    /// <param name="counter">The counter's place among the method's own, from 0.</param>
    public static Instruction[] Increment(VariableDefinition slab, int counter) =>
        [
            .. AddressOfCounter(slab, counter),
            .. AddressOfCounter(slab, counter),
            Instruction.Create(OpCodes.Ldind_I8),
            Instruction.Create(OpCodes.Ldc_I4_1),
            Instruction.Create(OpCodes.Conv_I8),
            Instruction.Create(OpCodes.Add),
            Instruction.Create(OpCodes.Stind_I8),
        ];

    public static Instruction Constant(int value)
    {
        if (value >= 0 && value < SmallConstants.Length)
        {
            return Instruction.Create(SmallConstants[value]);
        }

        return value is >= sbyte.MinValue and <= sbyte.MaxValue
            ? Instruction.Create(OpCodes.Ldc_I4_S, (sbyte)value)
            : Instruction.Create(OpCodes.Ldc_I4, value);
    }

    public static Instruction Call(MethodReference method) => Instruction.Create(OpCodes.Call, method);

    public static Instruction LoadLocal(VariableDefinition local) =>
        Local(local, Loads, OpCodes.Ldloc_S, OpCodes.Ldloc);

    public static Instruction StoreLocal(VariableDefinition local) =>
        Local(local, Stores, OpCodes.Stloc_S, OpCodes.Stloc);

    /// <summary>
    /// <c>local = default</c>. A local for a managed address cannot have its own address taken, so it is given a null
    /// pointer instead.
    /// </summary>
    public static Instruction[] ClearLocal(VariableDefinition local) =>
        local.VariableType.MetadataType switch
        {
            MetadataType.Object => [Instruction.Create(OpCodes.Ldnull), StoreLocal(local)],
            MetadataType.ByReference => [Constant(0), Instruction.Create(OpCodes.Conv_U), StoreLocal(local)],
            _ => [Instruction.Create(OpCodes.Ldloca, local), Instruction.Create(OpCodes.Initobj, local.VariableType)],
        };

    private static Instruction[] AddressOfCounter(VariableDefinition slab, int counter) =>
        counter == 0
            ? [LoadLocal(slab)]
            : [LoadLocal(slab), Constant(checked(counter * sizeof(long))), Instruction.Create(OpCodes.Add)];

    private static Instruction Local(VariableDefinition local, OpCode[] numbered, OpCode shortForm, OpCode longForm)
    {
        if (local.Index < numbered.Length)
        {
            return Instruction.Create(numbered[local.Index]);
        }

        return Instruction.Create(local.Index <= byte.MaxValue ? shortForm : longForm, local);
    }
}
