using Mono.Cecil.Cil;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>Shares a method's sequence points among its segments, and tells the user's code from the compiler's.</summary>
internal static class StatementFinder
{
    public static ImmutableArray<Statement>[] Find(
        MethodBlocks method,
        bool isUserCode,
        Func<Block, bool> isPlumbing,
        DocumentList documents
    )
    {
        var statements = new ImmutableArray<Statement>[method.Blocks.Count];
        var onlyStatement = method.SequencePoints.Values.Count(point => !point.IsHidden) == 1;
        SequencePoint? current = null;
        var points = Boundaries(method);
        foreach (var block in method.Blocks)
        {
            var found = ImmutableArray.CreateBuilder<Statement>();
            for (int start = 0, end = 1; start < block.Code.Count; end++)
            {
                if (end < block.Code.Count && !points.ContainsKey(block.Code[end].Offset))
                {
                    continue;
                }

                var code = block.Code[start..end];
                var starts = points.TryGetValue(code[0].Offset, out var point);
                current = point ?? current;
                start = end;
                if (current is { IsHidden: false })
                {
                    var role =
                        !isUserCode || PlumbingPatterns.IsDebuggerStop(block) ? StatementRole.Plumbing
                        : starts
                            ? (
                                !onlyStatement && Braces.LooksLike(method, current, code)
                                    ? StatementRole.Brace
                                    : StatementRole.Start
                            )
                        : Braces.LooksLike(method, current, code)
                        || code.All(instruction => instruction.IsGlue)
                        || isPlumbing(block)
                            ? StatementRole.Plumbing
                        : StatementRole.Continuation;
                    var span = new SourceSpan(
                        current.StartLine,
                        current.StartColumn,
                        current.EndLine,
                        current.EndColumn
                    );
                    found.Add(
                        new Statement(documents.IndexOf(current.Document), span, role)
                        {
                            Shape = role == StatementRole.Plumbing ? 0 : CodeShape.Of(code),
                        }
                    );
                }
            }

            statements[block.Index] = found.ToImmutable();
        }

        return statements;
    }

    // The compiler hides all that follows an await in its statement, though it is the user's code and can branch.
    // The await at the closing brace of 'await using' is its own, and stays hidden.
    private static Dictionary<int, SequencePoint> Boundaries(MethodBlocks method)
    {
        var points = new Dictionary<int, SequencePoint>();
        var inStatement = false;
        foreach (var instruction in method.Method.Body.Instructions)
        {
            if (
                method.SequencePoints.TryGetValue(instruction.Offset, out var point)
                && !(inStatement && point.IsHidden && instruction.Next?.Callee?.Name == "get_IsCompleted")
            )
            {
                points[instruction.Offset] = point;
                inStatement = !point.IsHidden && !Braces.CouldBe(point);
            }
        }

        return points;
    }
}
