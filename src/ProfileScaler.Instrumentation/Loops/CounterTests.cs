using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;
using ProfileScaler.Source.Loops;

namespace ProfileScaler.Instrumentation.Loops;

/// <summary>
/// Recognises the IL with which the C#, VB and F# compilers compare a local with a constant, and branch:
/// <code>
/// i &lt; 10, in Release:  ldloc i; ldc 10; blt target
/// i &lt; 10, in Debug:    ldloc i; ldc 10; clt; stloc flag; ldloc flag; brtrue target
/// i &lt;= 10, in Debug:   ldloc i; ldc 10; cgt; ldc 0; ceq; stloc flag; ldloc flag; brtrue target
/// </code>
/// The code is read backwards from the branch. Unsigned comparisons of order, such as blt.un, are not recognised.
/// </summary>
internal static class CounterTests
{
    /// <summary>A comparison of two values, and all the code before it, which ends by pushing those values.</summary>
    private sealed record Condition(Comparison Comparison, Instruction[] CodeBefore);

    /// <summary>The test that ends a block, or null if the block ends in any other way.</summary>
    public static CounterTest? AtEndOf(Block block)
    {
        var branch = block.Last;
        if (branch is null || !branch.IsConditionalBranch)
        {
            return null;
        }

        var code = CounterPatterns.SignificantCode(block);
        var condition = JumpCondition(branch, codeBefore: code[..^1]);
        if (condition?.CodeBefore is not [.. var otherCode, var left, var right])
        {
            return null;
        }

        var local = left.LoadedLocal;
        var limit = CounterPatterns.Constant(right);
        if (local is null || limit is null)
        {
            return null;
        }

        return new CounterTest(
            block.Index,
            local.Value,
            condition.Comparison,
            limit.Value,
            JumpTarget: branch.Targets[0],
            IsWholeSegment: otherCode.Length == 0
        );
    }

    private static Condition? JumpCondition(Instruction branch, Instruction[] codeBefore) =>
        branch.Code switch
        {
            Code.Blt or Code.Blt_S => new Condition(Comparison.Less, codeBefore),
            Code.Ble or Code.Ble_S => new Condition(Comparison.LessOrEqual, codeBefore),
            Code.Bgt or Code.Bgt_S => new Condition(Comparison.Greater, codeBefore),
            Code.Bge or Code.Bge_S => new Condition(Comparison.GreaterOrEqual, codeBefore),
            Code.Beq or Code.Beq_S => new Condition(Comparison.Equal, codeBefore),
            Code.Bne_Un or Code.Bne_Un_S => new Condition(Comparison.NotEqual, codeBefore),
            Code.Brtrue or Code.Brtrue_S => ConditionPushedBy(codeBefore),
            Code.Brfalse or Code.Brfalse_S => Negated(ConditionPushedBy(codeBefore)),
            _ => null,
        };

    /// <summary>The condition whose truth the code leaves on top of the stack, or null if none is recognised.</summary>
    private static Condition? ConditionPushedBy(Instruction[] code)
    {
        if (code.Length == 0)
        {
            return null;
        }

        if (EndsWithStoreAndReload(code))
        {
            return ConditionPushedBy(code[..^2]);
        }

        if (EndsWithNegatedComparison(code))
        {
            return Negated(ConditionPushedBy(code[..^2]));
        }

        return code[^1].Code switch
        {
            Code.Clt => new Condition(Comparison.Less, code[..^1]),
            Code.Cgt => new Condition(Comparison.Greater, code[..^1]),
            Code.Ceq => new Condition(Comparison.Equal, code[..^1]),
            _ => null,
        };
    }

    // The pair 'stloc flag; ldloc flag' leaves the stack as it was.
    private static bool EndsWithStoreAndReload(Instruction[] code) =>
        code is [.., var store, var load] && store.StoredLocal is not null && load.LoadedLocal == store.StoredLocal;

    // IL has no logical 'not', so the pair 'ldc 0; ceq' compares the outcome with false.
    private static bool EndsWithNegatedComparison(Instruction[] code) =>
        code is [.., var comparison, var zero, var equals]
        && comparison.Code is Code.Clt or Code.Cgt or Code.Ceq
        && zero.IntConstant == 0
        && equals.Code == Code.Ceq;

    private static Condition? Negated(Condition? condition) =>
        condition is null ? null : new Condition(Counting.Negate(condition.Comparison), condition.CodeBefore);
}
