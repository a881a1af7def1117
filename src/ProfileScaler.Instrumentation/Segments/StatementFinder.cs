using Mono.Cecil.Cil;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>
/// Finds the parts of source statements that lie in each of a method's segments, and tells the user's code from braces
/// and from plumbing, which is code that the compiler added. Only the user's code is later given a length.
/// </summary>
/// <remarks>
/// A statement runs from its sequence point to the next, and so can span several blocks. Each block is cut into parts
/// at the sequence points inside it, and each part that is not hidden becomes one <see cref="Statement"/>.
/// </remarks>
/// <param name="method">The method.</param>
/// <param name="isUserCode">Whether a person wrote the method. If not, all of it is plumbing.</param>
/// <param name="isPlumbing">Whether a block is one that the compiler added inside a statement.</param>
/// <param name="documents">The module's source files. Those that the method lies in are added to it.</param>
internal sealed class StatementFinder(
    MethodBlocks method,
    bool isUserCode,
    Func<Block, bool> isPlumbing,
    DocumentList documents
)
{
    private readonly Dictionary<int, SequencePoint> boundaries = Boundaries(method);
    private readonly bool hasOneStatement = method.SequencePoints.All.Count(point => !point.IsHidden) == 1;

    /// <summary>The blocks whose last instruction belongs to no statement. <see cref="Find"/> fills it.</summary>
    public HashSet<int> EndingHidden { get; } = [];

    /// <summary>The statements of each block, by the block's index.</summary>
    public ImmutableArray<Statement>[] Find()
    {
        var statements = new ImmutableArray<Statement>[method.Blocks.Count];

        // A sequence point stays in force until the next, even across the end of a block.
        SequencePoint? current = null;
        var found = new List<Statement>();
        foreach (var block in method.Blocks)
        {
            found.Clear();
            foreach (var part in PartsOf(block))
            {
                var startingHere = boundaries.GetValueOrDefault(part[0].Offset);
                current = startingHere ?? current;
                if (current is null || current.IsHidden)
                {
                    continue;
                }

                var role = RoleOf(block, part, current, startsStatement: startingHere is not null);
                var document = documents.GetOrAdd(current.Document);
                var shape = role == StatementRole.Plumbing ? 0 : CodeShape.Of(part);
                found.Add(new Statement(document, SpanOf(current), role) { Shape = shape });
            }

            statements[block.Index] = [.. found];
            if (current is null || current.IsHidden)
            {
                EndingHidden.Add(block.Index);
            }
        }

        return statements;
    }

    private IEnumerable<ArraySegment<Instruction>> PartsOf(Block block)
    {
        var start = 0;
        for (var end = 1; end <= block.Code.Count; end++)
        {
            if (end == block.Code.Count || boundaries.ContainsKey(block.Code[end].Offset))
            {
                yield return block.Code[start..end];
                start = end;
            }
        }
    }

    /// <summary>
    /// What a part is: the start of a statement, a continuation of one from an earlier block, a brace, or plumbing.
    /// Only the first two are the user's code.
    /// </summary>
    private StatementRole RoleOf(Block block, ArraySegment<Instruction> part, SequencePoint point, bool startsStatement)
    {
        if (!isUserCode || PlumbingPatterns.IsDebuggerStop(block))
        {
            return StatementRole.Plumbing;
        }

        if (startsStatement)
        {
            // A method's only statement is taken as code however it looks, since it may be the 0 of '=> 0'.
            var isBrace = !hasOneStatement && Braces.LooksLike(method, point, part);
            return isBrace ? StatementRole.Brace : StatementRole.Start;
        }

        var doesNoWork = Braces.LooksLike(method, point, part) || part.All(instruction => instruction.IsGlue);
        return doesNoWork || isPlumbing(block) ? StatementRole.Plumbing : StatementRole.Continuation;
    }

    private static SourceSpan SpanOf(SequencePoint point) =>
        new(point.StartLine, point.StartColumn, point.EndLine, point.EndColumn);

    /// <summary>The sequence points by offset, less the hidden ones that an <c>await</c> puts in a statement.</summary>
    /// <remarks>
    /// The compiler hides all that follows an await in its statement, though it is the user's code and can branch.
    /// Dropping that hidden point lets the statement go on. The await at the closing brace of <c>await using</c> is
    /// the compiler's own, so it stays hidden.
    /// </remarks>
    private static Dictionary<int, SequencePoint> Boundaries(MethodBlocks method)
    {
        var boundaries = new Dictionary<int, SequencePoint>();
        var inStatement = false;
        foreach (var instruction in method.Instructions)
        {
            var point = method.SequencePoints.At(instruction);
            if (point is null)
            {
                continue;
            }

            if (inStatement && point.IsHidden && StartsAwait(instruction))
            {
                continue;
            }

            boundaries[instruction.Offset] = point;
            inStatement = !point.IsHidden && !Braces.CouldBe(point);
        }

        return boundaries;
    }

    // The hidden code of an await starts by loading the awaiter and asking whether it has completed.
    private static bool StartsAwait(Instruction instruction) => instruction.Next?.Callee?.Name == "get_IsCompleted";
}
