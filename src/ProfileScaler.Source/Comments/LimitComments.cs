using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Comments;

/// <summary>Puts what comments state into the map. Each function returns what is wrong with a comment, or null once it is applied.</summary>
internal static class LimitComments
{
    private const string NoCode = "It marks no code that is counted in this build.";
    private const string Conflict =
        "Another comment states the same limit, and the larger value is taken. Remove one of them.";

    public static void Apply(IEnumerable<SyntaxTree> trees, List<MethodSource> methods, ICollection<string> warnings)
    {
        foreach (
            var tree in trees.Where(tree =>
                tree.GetText().ToString().Contains(LimitComment.Tag, StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            var inFile = methods.FindAll(method => method.Sites.Exists(site => site.Token.SyntaxTree == tree));
            foreach (
                var trivia in tree.GetRoot()
                    .DescendantTrivia()
                    .Where(trivia =>
                        trivia.Kind() is SyntaxKind.SingleLineCommentTrivia or SyntaxKind.MultiLineCommentTrivia
                    )
            )
            {
                if (
                    LimitComment.Parse(trivia.ToString()) is { } comment
                    && Apply(comment, new CommentedLine(trivia), inFile, methods) is { } problem
                )
                {
                    warnings.Add(LimitComment.Warning(tree.FilePath, tree.Locate(trivia.Span).Line, problem));
                }
            }
        }
    }

    private static string? Apply(
        LimitComment comment,
        CommentedLine line,
        List<MethodSource> inFile,
        List<MethodSource> all
    ) =>
        comment switch
        {
            { Bound: { } bound } => line.Loops is [var loop]
                ? StateBound(loop, bound, inFile)
                : "Put it before or on the first line of a loop, with no other loop on that line.",
            { Mark: null } =>
                "After 'profilescaler:', write one of 'bound 16', 'defensive', 'initialization', 'calls 2.5' and 'depth 8', and nothing more.",
            { Mark: var mark } when line.Method is { } method => MarkMethod(method, mark, inFile, all),
            { Mark: { Kind: MarkKind.Calls or MarkKind.Depth } mark } => line.Lambda is { } lambda
                ? MarkMethod(lambda, mark, inFile, all)
                : "Put it before or on the first line of a method.",
            { Mark: var mark } => line.Marked(mark.Kind) is { } code
                ? MarkCode(code, mark, inFile)
                : "Put it before or on the first line of one statement or method, alone on its line.",
        };

    private static string? StateBound(SyntaxNode loop, long bound, List<MethodSource> methods)
    {
        var holders = methods.FindAll(method => method.Loops.ContainsKey(loop));
        var stated = holders.Max(method => method.Loops[loop].StatedBound) ?? bound;
        holders.ForEach(method =>
            method.Loops[loop] = method.Loops[loop] with { StatedBound = Math.Max(bound, stated) }
        );
        return holders.Count == 0 ? NoCode
            : stated == bound ? null
            : Conflict;
    }

    private static string? MarkMethod(
        SyntaxNode declaration,
        Mark mark,
        List<MethodSource> inFile,
        List<MethodSource> all
    )
    {
        var compiled = inFile.FindAll(method =>
            method.Sites.Exists(site => site.IsIn(declaration) && site.Node.Function == declaration)
        );
        var machine = compiled.Find(method => method.Map.Kind == Profiles.Maps.MethodKind.StateMachine);
        var entry = machine is null
            ? compiled.FirstOrDefault()
            : all.Find(method =>
                method
                    .Segments[0]
                    .Calls.Any(call =>
                        call.Kind is CallKind.StateMachine or CallKind.Enumerable
                        && call.Target == machine.Map.Signature
                    )
            );
        return entry is null ? NoCode : Add(entry, 0, mark);
    }

    private static string? MarkCode(SyntaxNode code, Mark mark, List<MethodSource> methods)
    {
        var starts = methods
            .SelectMany(method => method.Sites, (method, site) => (method, site))
            .Where(entry =>
                !entry.site.IsBrace
                && entry.site.IsIn(code)
                && entry.site.Node.Function == code.Function
                && entry.site.Node is not WhenClauseSyntax
            )
            .ToList();
        if (starts.Count == 0)
        {
            return NoCode;
        }

        // A handler's heading runs exactly when its first statement does.
        var (method, first) = starts.MinBy(entry => entry.site.Span.Start);
        var covered = (
            code.Ancestors()
                .OfType<CatchClauseSyntax>()
                .FirstOrDefault(handler => handler.Block == code || handler.Block.Statements.FirstOrDefault() == code)
            ?? code
        ).Position;
        return method
            .Segments[first.Segment]
            .Statements.TakeWhile(statement => statement != first.Statement)
            .Any(earlier => earlier.IsCode && !covered.Contains(earlier.Span))
            ? "The statement shares its segment with an earlier one. Mark the first statement of the branch, or the method."
            : Add(method, first.Segment, mark);
    }

    private static string? Add(MethodSource method, int index, Mark mark)
    {
        var segment = method.Segments[index];
        var stated = segment.Marks.FirstOrDefault(other => other.Kind == mark.Kind);
        method.Segments[index] = segment with
        {
            Marks = [.. segment.Marks.Where(other => other != stated), stated?.Value > mark.Value ? stated : mark],
        };
        return stated is null || stated == mark ? null : Conflict;
    }
}
