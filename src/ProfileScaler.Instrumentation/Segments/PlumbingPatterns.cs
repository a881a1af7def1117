using System.Text.RegularExpressions;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>
/// Recognises plumbing: the blocks that a compiler adds inside a statement, which match nothing that the user wrote.
/// They are counted like any other, but have no length, since no test can be aimed at them. Each method here opens
/// with the pattern that it recognises.
/// </summary>
internal static partial class PlumbingPatterns
{
    /// <summary>The class in which the C# compiler keeps its own data and helpers.</summary>
    private const string CompilerHelpers = "<PrivateImplementationDetails>";

    /// <summary>The most instructions, besides glue, in a pattern that is matched by <see cref="WorkOf"/>.</summary>
    private const int LongestPattern = 2;

    /// <summary>Whether a block is plumbing of any of the kinds known here.</summary>
    public static bool Match(MethodBlocks method, Block block) =>
        FillsCache(block)
        || ThrowsForUnmatchedSwitch(block)
        || DrivesAwait(block)
        || SetsDebugCondition(method, block)
        || SkipsDebuggerStop(block)
        || RethrowsNonException(method, block)
        || PinsNothing(method, block)
        || ConcatenatesNull(method, block);

    /// <summary>Whether the conditional branch that ends a block only chooses whether plumbing runs.</summary>
    public static bool BranchesToPlumbing(MethodBlocks method, Block block)
    {
        // In each pattern, the plumbing is the block into which the branch falls. A user's own branch can also fall
        // into code that drives an await, so there the branch must be the test of the awaiter's IsCompleted.
        var next = method.Blocks.ElementAtOrDefault(block.Index + 1);
        return next is not null
            && (
                FillsCache(next)
                || IsDebuggerStop(next)
                || (block.Last?.Previous?.Callee?.Name == "get_IsCompleted" && DrivesAwait(next))
                || RethrowsNonException(method, next)
                || PinsNothing(method, next)
                || ConcatenatesNull(method, next)
            );
    }

    /// <summary>
    /// A Debug build gives a switch expression places for breakpoints, as <c>ldc.i4.1; brtrue next; nop; next:</c>.
    /// This recognises the <c>nop</c>, which looks like a statement but is always jumped over.
    /// </summary>
    public static bool IsDebuggerStop(Block block)
    {
        if (block.Code.Count != 1 || block.Code[0].Code != Code.Nop)
        {
            return false;
        }

        var stop = block.Code[0];
        var jump = stop.Previous;
        if (jump?.Code is not (Code.Brtrue or Code.Brtrue_S))
        {
            return false;
        }

        var alwaysJumps = jump.Previous?.Code == Code.Ldc_I4_1;
        return alwaysJumps && jump.Operand == stop.Next;
    }

    /// <summary>The <c>ldc.i4.1; brtrue</c> that jumps over such a place for a breakpoint.</summary>
    private static bool SkipsDebuggerStop(Block block) =>
        block.Code is [{ Code: Code.Ldc_I4_1 }, { Code: Code.Brtrue or Code.Brtrue_S }];

    /// <summary>
    /// The first use of a lambda, method group, dynamic call site or constant span stores it in a field for later uses.
    /// </summary>
    private static bool FillsCache(Block block) => block.Code.Any(instruction => IsCache(instruction.StoredField));

    private static bool IsCache(FieldReference? field) =>
        field is not null && (CacheFieldName().IsMatch(field.Name) || field.DeclaringType.Name == CompilerHelpers);

    /// <summary>A switch expression gets a last arm that throws if no other arm matches.</summary>
    private static bool ThrowsForUnmatchedSwitch(Block block) =>
        block.Code.Any(instruction => ReportsUnmatchedSwitch(instruction.Callee));

    private static bool ReportsUnmatchedSwitch(MethodReference? callee)
    {
        if (callee is null)
        {
            return false;
        }

        if (callee.DeclaringType.Name == CompilerHelpers)
        {
            return callee.Name
                is "ThrowSwitchExpressionException"
                    or "ThrowSwitchExpressionExceptionParameterless"
                    or "ThrowInvalidOperationException";
        }

        return callee.DeclaringType.Name == "SwitchExpressionException";
    }

    /// <summary>An async method saves and restores its awaiters, and completes its task, through fields.</summary>
    private static bool DrivesAwait(Block block) =>
        block.Code.Any(instruction => instruction.Operand is FieldReference field && IsAwaitField(field.Name));

    private static bool IsAwaitField(string name)
    {
        var completesTask = name is "<>t__builder" or "<>v__promiseOfValueOrEnd" or "$Builder";
        var holdsAwaiter = name.StartsWith("<>u__", StringComparison.Ordinal);
        return completesTask || holdsAwaiter;
    }

    /// <summary>
    /// Where <c>a &amp;&amp; b</c> or <c>a || b</c> skips <c>b</c>, a Debug build pushes 0 or 1 in a block of its own.
    /// The block that follows is <c>stloc flag; ldloc flag;</c> and a conditional branch.
    /// </summary>
    private static bool SetsDebugCondition(MethodBlocks method, Block block)
    {
        if (!OnlyPushesBoolean(block))
        {
            return false;
        }

        var successors = method.Successors(block).ToList();
        if (successors.Count != 1 || successors[0].Code is not [var store, var load, var branch])
        {
            return false;
        }

        return branch.IsConditionalBranch && store.StoredLocal is not null && load.LoadedLocal == store.StoredLocal;
    }

    private static bool OnlyPushesBoolean(Block block) =>
        block.Code is [{ IntConstant: 0 or 1 }] or [{ IntConstant: 0 or 1 }, { IsJump: true }];

    /// <summary>
    /// In a handler with an <c>await</c>, a rethrow becomes <c>if (caught is not Exception) throw caught;</c> and then
    /// <c>ExceptionDispatchInfo.Capture(caught).Throw();</c>. This recognises the first of those throws.
    /// </summary>
    private static bool RethrowsNonException(MethodBlocks method, Block block)
    {
        if (block.Last?.Code != Code.Throw || block.Code.Any(instruction => instruction.IsCall))
        {
            return false;
        }

        var next = method.Blocks.ElementAtOrDefault(block.Index + 1);
        return next is not null && next.Code.Any(instruction => Calls(instruction, "ExceptionDispatchInfo", "Capture"));
    }

    /// <summary><c>fixed</c> gives a null pointer, as <c>ldc.i4.0; conv.u</c>, for what is null or empty.</summary>
    private static bool PinsNothing(MethodBlocks method, Block block) =>
        WorkOf(block) is [Code.Ldc_I4_0, Code.Conv_U] && method.Method.Body.Variables.Any(local => local.IsPinned);

    /// <summary>
    /// <c>text + value</c> becomes <c>String.Concat(text, value?.ToString())</c>. This recognises the arm that pushes
    /// null and jumps past the call of <c>ToString</c>.
    /// </summary>
    private static bool ConcatenatesNull(MethodBlocks method, Block block)
    {
        if (WorkOf(block) is not [Code.Ldnull])
        {
            return false;
        }

        if (block.Last is not { IsJump: true, Operand: Instruction join })
        {
            return false;
        }

        if (join.Previous?.Callee?.Name != "ToString")
        {
            return false;
        }

        var laterCode = method.Blocks.Skip(method.StartingAt(join).Index).SelectMany(later => later.Code);
        var restOfStatement = laterCode.TakeWhile(instruction => method.SequencePoints.At(instruction) is null);
        return restOfStatement.Any(instruction => Calls(instruction, "String", "Concat"));
    }

    private static bool Calls(Instruction instruction, string typeName, string methodName)
    {
        var callee = instruction.Callee;
        return callee is not null && callee.Name == methodName && callee.DeclaringType?.Name == typeName;
    }

    /// <summary>A block's opcodes other than glue, cut off once there are too many to match any pattern.</summary>
    private static List<Code> WorkOf(Block block)
    {
        var work = new List<Code>(LongestPattern + 1);
        for (var index = 0; index < block.Code.Count && work.Count <= LongestPattern; index++)
        {
            if (!block.Code[index].IsGlue)
            {
                work.Add(block.Code[index].Code);
            }
        }

        return work;
    }

    // In turn, these are the fields for C#'s lambdas, dynamic call sites and method groups, and for VB's delegates.
    [GeneratedRegex(@"^(<>9__|<>p__|<\d+>__|\$IR?\d)")]
    private static partial Regex CacheFieldName();
}
