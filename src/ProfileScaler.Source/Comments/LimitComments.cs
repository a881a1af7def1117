using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Comments;

/// <summary>
/// Finds the <c>// profilescaler:</c> comments in C# files, puts the limits that they state on the compiled methods,
/// and warns of each comment that cannot be applied.
/// </summary>
internal static class LimitComments
{
    public static void Apply(IEnumerable<SyntaxTree> trees, List<MethodSource> methods, ICollection<string> warnings)
    {
        // Few files have such a comment, and a search of the text is far quicker than a walk of the syntax.
        foreach (var tree in trees.Where(MentionsTag))
        {
            ApplyInFile(tree, methods, warnings);
        }
    }

    private static void ApplyInFile(SyntaxTree tree, List<MethodSource> methods, ICollection<string> warnings)
    {
        var placer = new LimitPlacer(tree, methods);
        foreach (var trivia in tree.GetRoot().DescendantTrivia().Where(IsComment))
        {
            var comment = LimitComment.Parse(trivia.ToString());
            if (comment is null)
            {
                continue;
            }

            var problem = placer.Place(comment, new CommentedLine(trivia));
            if (problem is not null)
            {
                var line = tree.ToSourceSpan(trivia.Span).Line;
                warnings.Add(LimitComment.Warning(tree.FilePath, line, problem));
            }
        }
    }

    private static bool MentionsTag(SyntaxTree tree) =>
        tree.GetText().ToString().Contains(LimitComment.Tag, StringComparison.OrdinalIgnoreCase);

    private static bool IsComment(SyntaxTrivia trivia) =>
        trivia.Kind() is SyntaxKind.SingleLineCommentTrivia or SyntaxKind.MultiLineCommentTrivia;
}
