using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Source.Lengths;

/// <summary>Gives each token to the innermost statement around it, so that comments, blank lines and braces weigh nothing.</summary>
internal static class TokenLines
{
    public static Dictionary<SourceSpan, CodeLines> Of(SyntaxTree tree, IReadOnlyCollection<SourceSpan> spans)
    {
        var text = tree.GetText();
        var found = new Dictionary<SourceSpan, HashSet<int>>();
        var ahead = new Queue<SourceSpan>(CodeLines.OutermostFirst(spans));
        var open = new Stack<SourceSpan>();
        foreach (var token in tree.GetRoot().DescendantTokens().Where(token => token.Span.Length > 0))
        {
            var start = text.Lines.GetLinePosition(token.SpanStart);
            var at = (Line: start.Line + 1, Column: start.Character + 1);
            while (ahead.TryPeek(out var next) && (next.Line, next.Column).CompareTo(at) <= 0)
            {
                open.Push(ahead.Dequeue());
            }

            while (open.TryPeek(out var ended) && (ended.EndLine, ended.EndColumn).CompareTo(at) <= 0)
            {
                open.Pop();
            }

            if (open.TryPeek(out var owner))
            {
                var lines = found.TryGetValue(owner, out var known) ? known : found[owner] = [];
                if (!IsPunctuation(token))
                {
                    lines.Add(at.Line);
                }
            }
        }

        // A statement with no tokens lies in code that the parser took as disabled, and is measured by its position.
        var measured = CodeLines.FromPositions(spans);
        foreach (var (span, lines) in found)
        {
            var isBrace = lines.Count == 0 && span.Line == span.EndLine && span.EndColumn - span.Column == 1;
            measured[span] = new CodeLines(lines.Count > 0 || isBrace ? lines : [span.Line], isBrace);
        }

        return measured;
    }

    private static bool IsPunctuation(SyntaxToken token) =>
        token.Kind()
            is SyntaxKind.OpenBraceToken
                or SyntaxKind.CloseBraceToken
                or SyntaxKind.OpenParenToken
                or SyntaxKind.CloseParenToken
                or SyntaxKind.OpenBracketToken
                or SyntaxKind.CloseBracketToken
                or SyntaxKind.SemicolonToken
                or SyntaxKind.CommaToken;
}
