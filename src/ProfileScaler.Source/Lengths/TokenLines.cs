using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Source.Lengths;

/// <summary>
/// Finds the code lines of a C# file's statements from its tokens. Each token belongs to the innermost statement
/// around it. A line counts for a statement if one of its tokens, other than punctuation, starts there. So comments,
/// blank lines and braces weigh nothing.
/// </summary>
internal static class TokenLines
{
    public static Dictionary<SourceSpan, CodeLines> Of(SyntaxTree tree, IReadOnlyCollection<SourceSpan> statements)
    {
        // A statement with no tokens lies in code that the parser took as disabled, and keeps this estimate.
        var codeLines = CodeLines.FromPositions(statements);
        foreach (var (statement, lines) in LinesByStatement(tree, statements))
        {
            codeLines[statement] = ToCodeLines(statement, lines);
        }

        return codeLines;
    }

    /// <summary>The lines that count for each statement that has a token, found in one pass through the file.</summary>
    private static Dictionary<SourceSpan, HashSet<int>> LinesByStatement(
        SyntaxTree tree,
        IReadOnlyCollection<SourceSpan> statements
    )
    {
        var text = tree.GetText();
        var linesByStatement = new Dictionary<SourceSpan, HashSet<int>>(statements.Count);
        var notStarted = new Queue<SourceSpan>(CodeLines.OutermostFirst(statements));

        // The statement that started last is on top, and so is the innermost once those that have ended are gone.
        var started = new Stack<SourceSpan>();
        foreach (var token in tree.GetRoot().DescendantTokens().Where(token => token.Span.Length > 0))
        {
            // Roslyn counts lines and columns from 0, and a map from 1.
            var position = text.Lines.GetLinePosition(token.SpanStart);
            var line = position.Line + 1;
            var column = position.Character + 1;

            while (notStarted.Count > 0 && HasStarted(notStarted.Peek(), line, column))
            {
                var next = notStarted.Dequeue();
                started.Push(next);
            }

            while (started.Count > 0 && HasEnded(started.Peek(), line, column))
            {
                started.Pop();
            }

            if (!started.TryPeek(out var owner))
            {
                continue;
            }

            if (!linesByStatement.TryGetValue(owner, out var lines))
            {
                lines = [];
                linesByStatement[owner] = lines;
            }

            if (!IsPunctuation(token))
            {
                lines.Add(line);
            }
        }

        return linesByStatement;
    }

    private static CodeLines ToCodeLines(SourceSpan statement, HashSet<int> lines)
    {
        if (lines.Count > 0)
        {
            return new CodeLines([.. lines], IsBrace: false);
        }

        // The statement has only punctuation. A single character is taken as a brace, and more as one line of code.
        var isOneCharacter = statement.Line == statement.EndLine && statement.EndColumn - statement.Column == 1;
        return isOneCharacter ? new CodeLines([], IsBrace: true) : new CodeLines([statement.Line], IsBrace: false);
    }

    private static bool HasStarted(SourceSpan span, int line, int column) =>
        span.Line < line || (span.Line == line && span.Column <= column);

    private static bool HasEnded(SourceSpan span, int line, int column) =>
        span.EndLine < line || (span.EndLine == line && span.EndColumn <= column);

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
