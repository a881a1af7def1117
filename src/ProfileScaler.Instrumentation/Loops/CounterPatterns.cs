using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;
using ProfileScaler.Source.Loops;

namespace ProfileScaler.Instrumentation.Loops;

/// <summary>A block's last branch, which jumps if a local compares in some way with a constant.</summary>
internal sealed record CounterTest(int Local, Comparison JumpsIf, long Limit, bool IsWholeBlock);

/// <summary>The IL with which the C#, VB and F# compilers set, step and test a counter.</summary>
internal static class CounterPatterns
{
    /// <summary>The constant that a block stores in a local, the last time that it stores it.</summary>
    public static long? Start(Block block, int local) =>
        UpToLastStore(block, local) is [.., var value, _] ? Constant(value) : null;

    /// <summary>The constant that a block adds to a local, the last time that it stores it.</summary>
    public static Int128? Step(Block block, int local) =>
        UpToLastStore(block, local) is [.., var load, var amount, var change, _] && load.LoadedLocal == local
            ? change.Code switch
            {
                Code.Add or Code.Add_Ovf => (Int128?)Constant(amount),
                Code.Sub or Code.Sub_Ovf => -(Int128?)Constant(amount),
                _ => null,
            }
            : null;

    public static CounterTest? Test(Block block)
    {
        if (block.Last?.OpCode.FlowControl != FlowControl.Cond_Branch)
        {
            return null;
        }

        var (jumpsIf, operands) = Branch(Essentials(block));
        return
            jumpsIf is { } test
            && operands is [.., { LoadedLocal: { } local }, var limit]
            && Constant(limit) is { } value
            ? new CounterTest(local, test, value, operands.Length == 2)
            : null;
    }

    public static long? Constant(Instruction instruction) =>
        instruction.Code == Code.Ldc_I8 ? (long)instruction.Operand : instruction.IntConstant;

    private static (Comparison? Test, Instruction[] Operands) Branch(Instruction[] code) =>
        code[^1].Code switch
        {
            Code.Blt or Code.Blt_S => (Comparison.Less, code[..^1]),
            Code.Ble or Code.Ble_S => (Comparison.LessOrEqual, code[..^1]),
            Code.Bgt or Code.Bgt_S => (Comparison.Greater, code[..^1]),
            Code.Bge or Code.Bge_S => (Comparison.GreaterOrEqual, code[..^1]),
            Code.Beq or Code.Beq_S => (Comparison.Equal, code[..^1]),
            Code.Bne_Un or Code.Bne_Un_S => (Comparison.NotEqual, code[..^1]),
            Code.Brtrue or Code.Brtrue_S => Flag(code[..^1]),
            Code.Brfalse or Code.Brfalse_S => Negated(Flag(code[..^1])),
            _ => (null, code),
        };

    // A debug build computes the outcome, and passes it through a local of its own.
    private static (Comparison? Test, Instruction[] Operands) Flag(Instruction[] code) =>
        code switch
        {
            [.. var rest, { StoredLocal: { } stored }, var load] when load.LoadedLocal == stored => Flag(rest),
            [.., { Code: Code.Clt or Code.Cgt or Code.Ceq }, { IntConstant: 0 }, { Code: Code.Ceq }] => Negated(
                Flag(code[..^2])
            ),
            [.. var rest, { Code: Code.Clt }] => (Comparison.Less, rest),
            [.. var rest, { Code: Code.Cgt }] => (Comparison.Greater, rest),
            [.. var rest, { Code: Code.Ceq }] => (Comparison.Equal, rest),
            _ => (null, code),
        };

    private static (Comparison? Test, Instruction[] Operands) Negated(
        (Comparison? Test, Instruction[] Operands) flag
    ) => (flag.Test is { } test ? Counting.Negate(test) : null, flag.Operands);

    private static Instruction[] UpToLastStore(Block block, int local)
    {
        var code = Essentials(block);
        return code[..(Array.FindLastIndex(code, instruction => instruction.StoredLocal == local) + 1)];
    }

    // A small 64-bit constant is loaded as 32 bits, and widened.
    private static Instruction[] Essentials(Block block) =>
        [
            .. block.Code.Where(instruction =>
                instruction.Code != Code.Nop
                && !(
                    instruction.Code == Code.Conv_I8
                    && instruction != block.Code[0]
                    && instruction.Previous.IntConstant is not null
                )
            ),
        ];
}
