using System.Text.RegularExpressions;
using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>The blocks that compilers add inside a statement. They weigh nothing, since no test can be aimed at them.</summary>
internal static partial class PlumbingPatterns
{
    private static readonly Func<MethodBlocks, Block, bool>[] Patterns =
    [
        (_, block) => FillsCache(block),
        (_, block) => ThrowsForUnmatchedSwitch(block),
        (_, block) => DrivesAwait(block),
        SetsDebugCondition,
        (_, block) => SkipsDebuggerStop(block),
        RethrowsNonException,
        PinsNothing,
        ConcatenatesNull,
    ];

    public static bool Match(MethodBlocks method, Block block) => Patterns.Any(pattern => pattern(method, block));

    /// <summary>A Debug build gives a switch expression places for breakpoints, which look like statements and are always jumped over.</summary>
    public static bool IsDebuggerStop(Block block) =>
        block.Code
            is [
                {
                    Code: Code.Nop,
                    Previous: { Code: Code.Brtrue or Code.Brtrue_S, Previous.Code: Code.Ldc_I4_1 } jump
                } stop,
            ]
        && jump.Operand == stop.Next;

    private static bool SkipsDebuggerStop(Block block) =>
        block.Code is [{ Code: Code.Ldc_I4_1 }, { Code: Code.Brtrue or Code.Brtrue_S }];

    /// <summary>The first use of a lambda, method group, dynamic call site or constant span stores it for later uses.</summary>
    private static bool FillsCache(Block block) =>
        block.Code.Any(instruction =>
            instruction.StoredField is { } field
            && (CacheField().IsMatch(field.Name) || field.DeclaringType.Name == "<PrivateImplementationDetails>")
        );

    private static bool ThrowsForUnmatchedSwitch(Block block) =>
        block.Code.Any(instruction =>
            instruction.Callee is { } callee
            && (
                callee.DeclaringType.Name == "SwitchExpressionException"
                || callee
                    is {
                        Name: "ThrowSwitchExpressionException"
                            or "ThrowSwitchExpressionExceptionParameterless"
                            or "ThrowInvalidOperationException",
                        DeclaringType.Name: "<PrivateImplementationDetails>"
                    }
            )
        );

    /// <summary>Parking or restoring an awaiter, or completing the method's task.</summary>
    private static bool DrivesAwait(Block block) =>
        block.Code.Any(instruction =>
            instruction.Operand is Mono.Cecil.FieldReference field
            && (
                field.Name is "<>t__builder" or "<>v__promiseOfValueOrEnd" or "$Builder"
                || field.Name.StartsWith("<>u__", StringComparison.Ordinal)
            )
        );

    /// <summary>A Debug build turns the short cut of <c>a &amp;&amp; b</c> into a constant, which it stores and then tests.</summary>
    private static bool SetsDebugCondition(MethodBlocks method, Block block) =>
        block.Code.Count is 1 or 2
        && block.Code[0].IntConstant is 0 or 1
        && (block.Code.Count == 1 || block.Code[1].IsJump)
        && method.Successors(block).ToList()
            is [{ Code: [var store, var load, { OpCode.FlowControl: FlowControl.Cond_Branch }] }]
        && store.StoredLocal is { } local
        && load.LoadedLocal == local;

    /// <summary>After an <c>await</c>, <c>throw;</c> has a second way for an object that is not an exception.</summary>
    private static bool RethrowsNonException(MethodBlocks method, Block block) =>
        block.Last?.Code == Code.Throw
        && !block.Code.Any(instruction => instruction.IsCall)
        && method
            .Blocks.ElementAtOrDefault(block.Index + 1)
            ?.Code.Any(instruction =>
                instruction.Callee is { Name: "Capture", DeclaringType.Name: "ExceptionDispatchInfo" }
            ) == true;

    /// <summary><c>fixed</c> gives a null pointer for what is null or empty.</summary>
    private static bool PinsNothing(MethodBlocks method, Block block) =>
        Work(block) is [Code.Ldc_I4_0, Code.Conv_U] && method.Method.Body.Variables.Any(local => local.IsPinned);

    /// <summary><c>text + value</c> calls <c>ToString</c> only if the value is not null.</summary>
    private static bool ConcatenatesNull(MethodBlocks method, Block block)
    {
        if (
            Work(block) is not [Code.Ldnull]
            || block.Last is not { IsJump: true, Operand: Instruction join }
            || join.Previous?.Callee?.Name != "ToString"
        )
        {
            return false;
        }

        return method
            .Blocks.Skip(method.StartingAt(join).Index)
            .SelectMany(later => later.Code)
            .TakeWhile(instruction => !method.SequencePoints.ContainsKey(instruction.Offset))
            .Any(instruction => instruction.Callee is { Name: "Concat", DeclaringType.Name: "String" });
    }

    // No pattern has more than two instructions besides glue, so a third is enough to tell.
    private static Code[] Work(Block block) =>
        [.. block.Code.Where(instruction => !instruction.IsGlue).Take(3).Select(instruction => instruction.Code)];

    [GeneratedRegex(@"^(<>9__|<>p__|<\d+>__|\$IR?\d)")]
    private static partial Regex CacheField();
}
