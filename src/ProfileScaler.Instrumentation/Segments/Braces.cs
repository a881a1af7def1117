using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>Tells a brace from an expression of one character, by its code. Where the source is at hand, its text decides instead.</summary>
internal static class Braces
{
    public static bool CouldBe(SequencePoint point) =>
        point.StartLine == point.EndLine && point.EndColumn - point.StartColumn == 1;

    public static bool LooksLike(MethodBlocks method, SequencePoint point, ArraySegment<Instruction> code)
    {
        if (!CouldBe(point))
        {
            return false;
        }

        var work = code.Where(instruction => !instruction.IsGlue).ToList();
        return work.Count == 0
            || (
                work.TrueForAll(IsBookkeeping)
                && work is not [{ Code: Code.Ldarg_0 }]
                && !IsInsideStatement(method, point)
            );
    }

    // Returning a result, setting a state, clearing a hoisted local, or running a finally or a base class's finalizer.
    private static bool IsBookkeeping(Instruction instruction) =>
        instruction.LoadedLocal is not null
        || instruction.IntConstant is not null
        || instruction.Code is Code.Ldnull or Code.Ldarg_0
        || instruction.StoredField?.Name is ['<', ..]
        || (
            instruction.Callee is { } callee
            && (callee.Name == "Finalize" || callee.Name.StartsWith("<>m__Finally", StringComparison.Ordinal))
        );

    // Such as an arm of a switch expression. A lambda's braces are inside a statement too, but of another method.
    private static bool IsInsideStatement(MethodBlocks method, SequencePoint point) =>
        method.SequencePoints.Values.Any(outer =>
            !outer.IsHidden
            && outer.Document == point.Document
            && (outer.StartLine, outer.StartColumn).CompareTo((point.StartLine, point.StartColumn)) < 0
            && (outer.EndLine, outer.EndColumn).CompareTo((point.EndLine, point.EndColumn)) > 0
        );
}
