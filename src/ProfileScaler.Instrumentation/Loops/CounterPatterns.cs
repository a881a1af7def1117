using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Loops;

/// <summary>
/// Recognises the IL with which the C#, VB and F# compilers set and step a loop's counter:
/// <code>
/// i = 0:   ldc 0; stloc i
/// i += 2:  ldloc i; ldc 2; add; stloc i
/// i -= 2:  ldloc i; ldc 2; sub; stloc i
/// </code>
/// </summary>
/// <remarks>
/// A counter here is the loop's own variable, and not a segment's count. Each pattern must lie within one block, so
/// that no jump can bring another value into it.
/// </remarks>
internal static class CounterPatterns
{
    /// <summary>The constant that a block's last store to a local puts there, or null for any other code.</summary>
    public static long? Start(Block block, int local) =>
        CodeBeforeLastStore(block, local) is [.., var value] ? Constant(value) : null;

    /// <summary>The constant that a block's last store to a local adds to it, or null for any other code.</summary>
    public static Int128? Step(Block block, int local)
    {
        if (CodeBeforeLastStore(block, local) is not [.., var load, var operand, var arithmetic])
        {
            return null;
        }

        if (load.LoadedLocal != local)
        {
            return null;
        }

        // The wider type lets even the least 64-bit constant be negated.
        Int128? amount = Constant(operand);
        return arithmetic.Code switch
        {
            Code.Add or Code.Add_Ovf => amount,
            Code.Sub or Code.Sub_Ovf => -amount,
            _ => null,
        };
    }

    /// <summary>The integer of 32 or 64 bits that an instruction pushes, or null if it does anything else.</summary>
    public static long? Constant(Instruction instruction) =>
        instruction.Code == Code.Ldc_I8 ? (long)instruction.Operand : instruction.IntConstant;

    /// <summary>A block's instructions, less those that change no value: <c>nop</c>, and widening a constant.</summary>
    public static Instruction[] SignificantCode(Block block) =>
        [.. block.Code.Where(instruction => instruction.Code != Code.Nop && !WidensConstant(block, instruction))];

    // A small 64-bit constant is loaded as 32 bits and then widened. At the start of a block, though, the value to be
    // widened may have come from elsewhere by a jump.
    private static bool WidensConstant(Block block, Instruction instruction) =>
        instruction.Code == Code.Conv_I8
        && instruction != block.Code[0]
        && instruction.Previous.IntConstant is not null;

    private static Instruction[] CodeBeforeLastStore(Block block, int local)
    {
        var code = SignificantCode(block);
        var lastStore = Array.FindLastIndex(code, instruction => instruction.StoredLocal == local);
        return lastStore < 0 ? [] : code[..lastStore];
    }
}
