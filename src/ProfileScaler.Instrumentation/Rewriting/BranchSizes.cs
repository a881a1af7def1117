using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>
/// Gives each branch a form that reaches its target. Cecil writes a short branch without checking its range,
/// and its own optimiser takes quadratic time.
/// </summary>
internal static class BranchSizes
{
    // A short branch holds one signed byte, which counts from the end of the branch's own two bytes. Distances here
    // count from its start, so one under 126 either way gives a byte from -127 to 123, which fits.
    private const int ShortReach = sbyte.MaxValue - 1;

    private static readonly (OpCode Short, OpCode Long)[] Forms =
    [
        (OpCodes.Br_S, OpCodes.Br),
        (OpCodes.Brfalse_S, OpCodes.Brfalse),
        (OpCodes.Brtrue_S, OpCodes.Brtrue),
        (OpCodes.Leave_S, OpCodes.Leave),
        (OpCodes.Beq_S, OpCodes.Beq),
        (OpCodes.Bne_Un_S, OpCodes.Bne_Un),
        (OpCodes.Bge_S, OpCodes.Bge),
        (OpCodes.Bgt_S, OpCodes.Bgt),
        (OpCodes.Ble_S, OpCodes.Ble),
        (OpCodes.Blt_S, OpCodes.Blt),
        (OpCodes.Bge_Un_S, OpCodes.Bge_Un),
        (OpCodes.Bgt_Un_S, OpCodes.Bgt_Un),
        (OpCodes.Ble_Un_S, OpCodes.Ble_Un),
        (OpCodes.Blt_Un_S, OpCodes.Blt_Un),
    ];

    private static readonly Dictionary<OpCode, OpCode> LongForms = Forms.ToDictionary(
        form => form.Short,
        form => form.Long
    );
    private static readonly Dictionary<OpCode, OpCode> ShortForms = Forms.ToDictionary(
        form => form.Long,
        form => form.Short
    );

    /// <summary>Sets every branch in a method's code to the short form if that reaches, or else the long one.</summary>
    public static void Fit(List<Instruction> code)
    {
        LengthenAndMeasure(code);

        // Shortening one branch only brings the others' targets closer, so one pass is safe.
        foreach (var instruction in code)
        {
            if (instruction.Operand is Instruction target && Math.Abs(target.Offset - instruction.Offset) < ShortReach)
            {
                instruction.OpCode = ShortForms[instruction.OpCode];
            }
        }
    }

    private static void LengthenAndMeasure(List<Instruction> code)
    {
        var offset = 0;
        foreach (var instruction in code)
        {
            if (instruction.OpCode.OperandType == OperandType.ShortInlineBrTarget)
            {
                instruction.OpCode = LongForms[instruction.OpCode];
            }

            instruction.Offset = offset;
            offset += instruction.GetSize();
        }
    }
}
