using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>
/// Recognises the sequence points of <c>{</c> and <c>}</c>, which have no length in a profile. The PDB shows only that
/// a point is one character wide, as is the <c>x</c> of <c>=&gt; x</c>, so the two are told apart by their code.
/// Where the source is at hand, its text decides instead.
/// </summary>
/// <remarks>
/// Code that is taken for a brace loses its length, so a fault in it would go uncounted. The rule thus accepts only
/// what a compiler is known to put at a brace, and its caller never applies it to a method's only statement, such as
/// the 0 of <c>=&gt; 0</c>. A brace that is taken for code merely adds a line. The glue that is passed over here is
/// <c>nop</c>, <c>pop</c>, <c>dup</c>, <c>ret</c>, <c>endfinally</c>, unconditional jumps and stores to locals; loads
/// are not glue.
/// </remarks>
internal static class Braces
{
    /// <summary>Whether a sequence point is one character wide.</summary>
    public static bool CouldBe(SequencePoint point) =>
        point.StartLine == point.EndLine && point.EndColumn - point.StartColumn == 1;

    /// <summary>Whether a point is one character wide, and its code is what a compiler gives a brace.</summary>
    public static bool LooksLike(MethodBlocks method, SequencePoint point, ArraySegment<Instruction> code)
    {
        if (!CouldBe(point))
        {
            return false;
        }

        var work = code.Where(instruction => !instruction.IsGlue).ToList();
        if (work.Count == 0)
        {
            return true;
        }

        // A lone load of the first argument is an expression, as in 'static int Id(int x) => x'.
        if (work.Count == 1 && work[0].Code == Code.Ldarg_0)
        {
            return false;
        }

        return work.TrueForAll(IsBookkeeping) && !IsInsideStatement(method, point);
    }

    // At a brace, a compiler may return a result, set a state machine's state, clear a local that it keeps in a field,
    // or run an iterator's finally or a base class's finalizer.
    private static bool IsBookkeeping(Instruction instruction) =>
        LoadsSimpleValue(instruction) || StoresCompilerField(instruction) || CallsCleanUp(instruction);

    private static bool LoadsSimpleValue(Instruction instruction) =>
        instruction.LoadedLocal is not null
        || instruction.IntConstant is not null
        || instruction.Code is Code.Ldnull or Code.Ldarg_0;

    // No name in C# source can start with '<'. A property's backing field is the user's, as in 'int X { get; } = 5;'.
    private static bool StoresCompilerField(Instruction instruction) =>
        instruction.StoredField?.Name is ['<', ..] name && !name.EndsWith("k__BackingField", StringComparison.Ordinal);

    private static bool CallsCleanUp(Instruction instruction)
    {
        var name = instruction.Callee?.Name;
        if (name is null)
        {
            return false;
        }

        return name == "Finalize" || name.StartsWith("<>m__Finally", StringComparison.Ordinal);
    }

    // A point inside another statement is an expression, such as an arm of a switch expression. A lambda's braces are
    // inside a statement too, but that statement belongs to another method, and so is not found here.
    private static bool IsInsideStatement(MethodBlocks method, SequencePoint point) =>
        method.SequencePoints.All.Any(outer => !outer.IsHidden && StrictlyEncloses(outer, point));

    private static bool StrictlyEncloses(SequencePoint outer, SequencePoint inner)
    {
        var startsEarlier = (outer.StartLine, outer.StartColumn).CompareTo((inner.StartLine, inner.StartColumn)) < 0;
        var endsLater = (outer.EndLine, outer.EndColumn).CompareTo((inner.EndLine, inner.EndColumn)) > 0;
        return outer.Document == inner.Document && startsEarlier && endsLater;
    }
}
