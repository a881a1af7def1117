using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Syntax;
using MethodKind = ProfileScaler.Profiles.Maps.MethodKind;

namespace ProfileScaler.Source.Comments;

/// <summary>Puts the limits that one file's comments state on the compiled loops and segments that they mean.</summary>
/// <remarks>
/// A limit lowers a bound, so it must reach no code but what its author meant. A comment that could mean several
/// things is refused, and of two values for the same limit the larger is kept. Each method that places a limit
/// returns one of the <see cref="CommentProblems"/>, or null if there is nothing to warn of.
/// </remarks>
internal sealed class LimitPlacer
{
    /// <summary>A mark for a whole method is kept on its first segment.</summary>
    private const int FirstSegment = 0;

    private readonly List<MethodSource> allMethods;
    private readonly List<MethodSource> methodsInFile;

    public LimitPlacer(SyntaxTree file, List<MethodSource> allMethods)
    {
        this.allMethods = allMethods;
        methodsInFile = allMethods.FindAll(method => method.Sites.Exists(site => site.Token.SyntaxTree == file));
    }

    /// <summary>Applies a comment to the code on its line. Returns what is wrong with it, or null.</summary>
    public string? Place(LimitComment comment, CommentedLine line)
    {
        if (comment.Bound is not null)
        {
            return PlaceBound(comment.Bound.Value, line);
        }

        if (comment.Mark is not null)
        {
            return PlaceMark(comment.Mark, line);
        }

        return CommentProblems.Malformed;
    }

    // A goto to a loop's label reaches the loop anew. With no initialiser to run again, that compiles to one more trip.
    private static bool CanRestartUnseen(SyntaxNode loop)
    {
        var hasInitializer =
            loop
            is CommonForEachStatementSyntax
                or ForStatementSyntax { Declaration: not null }
                or ForStatementSyntax { Initializers.Count: > 0 };
        return loop.Parent is LabeledStatementSyntax && !hasInitializer;
    }

    private string? PlaceBound(long bound, CommentedLine line)
    {
        if (line.Loops is not [var loop])
        {
            return CommentProblems.NotOnOneLoop;
        }

        if (CanRestartUnseen(loop))
        {
            return CommentProblems.Labelled;
        }

        var methodsWithLoop = methodsInFile.FindAll(method => method.Loops.ContainsKey(loop));
        if (methodsWithLoop.Count == 0)
        {
            return CommentProblems.NoCode;
        }

        var earlierBound = methodsWithLoop.Max(method => method.Loops[loop].StatedBound);
        var larger = Math.Max(bound, earlierBound ?? bound);
        foreach (var method in methodsWithLoop)
        {
            method.Loops[loop] = method.Loops[loop] with { StatedBound = larger };
        }

        return earlierBound is null || earlierBound == bound ? null : CommentProblems.Conflict;
    }

    private string? PlaceMark(Mark mark, CommentedLine line)
    {
        var method = line.Method;
        if (method is not null)
        {
            return MarkMethod(method, mark);
        }

        var isOnlyForMethods = mark.Kind is MarkKind.Calls or MarkKind.Depth;
        if (isOnlyForMethods)
        {
            var lambda = line.OnlyLambda;
            if (lambda is null)
            {
                return CommentProblems.NotOnMethod;
            }

            return MarkMethod(lambda, mark);
        }

        var code = line.CodeMeantBy(mark.Kind);
        if (code is null)
        {
            return CommentProblems.NotOnOneStatement;
        }

        return MarkCode(code, mark);
    }

    private string? MarkMethod(SyntaxNode declaration, Mark mark)
    {
        var method = CalledMethodOf(declaration);
        if (method is null)
        {
            return CommentProblems.NoCode;
        }

        return AddMark(method, FirstSegment, mark);
    }

    /// <summary>The compiled method that a call to the declared method enters, or null if none is counted.</summary>
    private MethodSource? CalledMethodOf(SyntaxNode declaration)
    {
        bool IsOwnCode(Site site) => site.IsIn(declaration) && site.Node.Function == declaration;

        var compiled = methodsInFile.FindAll(method => method.Sites.Exists(IsOwnCode));
        var stateMachine = compiled.Find(method => method.Map.Kind == MethodKind.StateMachine);
        if (stateMachine is null)
        {
            return compiled.FirstOrDefault();
        }

        // The body of an async method or iterator moves to a state machine, which is entered again at each
        // resumption. What is entered once for each call is the stub that starts it.
        return allMethods.Find(method => Starts(method, stateMachine));
    }

    private static bool Starts(MethodSource method, MethodSource stateMachine)
    {
        var calls = method.Segments[FirstSegment].Calls;
        var starts = calls.Where(call => call.Kind is CallKind.StateMachine or CallKind.Enumerable);
        return starts.Any(call => call.Target == stateMachine.Map.Signature);
    }

    /// <summary>Marks the segment in which the code's first statement starts.</summary>
    private string? MarkCode(SyntaxNode code, Mark mark)
    {
        var first = StatementsIn(code).MinBy(statement => statement.Site.Span.Start);
        if (first is null)
        {
            return CommentProblems.NoCode;
        }

        // A mark holds for its whole segment, so it would also limit any code that comes earlier in the segment.
        var segment = first.Method.Segments[first.Site.Segment];
        var earlier = segment.Statements.TakeWhile(statement => statement != first.Site.Statement);
        var covered = WithCatchHeading(code).Position;
        if (earlier.Any(statement => statement.IsCode && !covered.Contains(statement.Span)))
        {
            return CommentProblems.SharedSegment;
        }

        return AddMark(first.Method, first.Site.Segment, mark);
    }

    /// <summary>The compiled statements in some code, leaving out those of its lambdas and local functions.</summary>
    private IEnumerable<CompiledStatement> StatementsIn(SyntaxNode code)
    {
        foreach (var method in methodsInFile)
        {
            foreach (var site in method.Sites.Where(site => !site.IsBrace && site.IsIn(code)))
            {
                // The 'when' of a case runs even if the case is not taken, so it is no part of the marked code.
                if (site.Node.Function == code.Function && site.Node is not WhenClauseSyntax)
                {
                    yield return new CompiledStatement(method, site);
                }
            }
        }
    }

    /// <summary>
    /// The whole <c>catch</c> clause if the code is its block or first statement, since the heading runs exactly when
    /// that code does. Otherwise the code itself.
    /// </summary>
    private static SyntaxNode WithCatchHeading(SyntaxNode code)
    {
        foreach (var handler in code.Ancestors().OfType<CatchClauseSyntax>())
        {
            if (code == handler.Block || code == handler.Block.Statements.FirstOrDefault())
            {
                return handler;
            }
        }

        return code;
    }

    private static string? AddMark(MethodSource method, int segmentIndex, Mark mark)
    {
        var segment = method.Segments[segmentIndex];
        var earlier = segment.Marks.FirstOrDefault(other => other.Kind == mark.Kind);
        var larger = earlier is not null && earlier.Value > mark.Value ? earlier : mark;
        var otherMarks = segment.Marks.Where(other => other != earlier);
        method.Segments[segmentIndex] = segment with { Marks = [.. otherMarks, larger] };

        return earlier is null || earlier == mark ? null : CommentProblems.Conflict;
    }

    /// <summary>A statement's site, and the compiled method that it is in.</summary>
    private sealed record CompiledStatement(MethodSource Method, Site Site);
}
