using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Comments;

/// <summary>The line of code that a comment speaks of: its own, or if it stands alone, the next.</summary>
internal sealed class CommentedLine
{
    private readonly List<SyntaxToken> tokens;

    public CommentedLine(SyntaxTrivia comment)
    {
        var tree = comment.SyntaxTree!;
        var line = tree.GetText().Lines.GetLineFromPosition(comment.Token.SpanStart).Span;
        tokens = [.. tree.GetRoot().DescendantTokens(line).Where(token => line.Contains(token.SpanStart))];
    }

    public List<SyntaxNode> Loops => [.. Started.Where(node => node.LoopBody is not null)];

    /// <summary>The method that starts here, or has its name here below its attributes.</summary>
    public SyntaxNode? Method =>
        Started
            .Concat(tokens.Where(token => token.IsKind(SyntaxKind.IdentifierToken)).Select(token => token.Parent!))
            .FirstOrDefault(node =>
                node
                    is BaseMethodDeclarationSyntax
                        or LocalFunctionStatementSyntax
                        or AccessorDeclarationSyntax
                        or PropertyDeclarationSyntax { ExpressionBody: not null }
                        or IndexerDeclarationSyntax { ExpressionBody: not null }
            );

    public SyntaxNode? Lambda =>
        Started.OfType<AnonymousFunctionExpressionSyntax>().ToList() is [var only] ? only : null;

    // Outermost first.
    private IEnumerable<SyntaxNode> Started =>
        tokens.SelectMany(token =>
            token.Parent!.AncestorsAndSelf().TakeWhile(node => node.SpanStart == token.SpanStart).Reverse()
        );

    /// <summary>The code that a mark here means, or null if there is none, or it could mean more than one thing.</summary>
    public SyntaxNode? Marked(MarkKind kind)
    {
        var started = Started
            .Where(node =>
                node
                    is StatementSyntax
                        or ElseClauseSyntax
                        or SwitchLabelSyntax
                        or CatchClauseSyntax
                        or FinallyClauseSyntax
                        or SwitchExpressionArmSyntax
            )
            .ToList();
        var meant = started is [var first, ..] ? Guarded(first, kind) : null;
        return
            meant is not null
            && started.TrueForAll(node => node.Span.Contains(meant.Span) || meant.Span.Contains(node.Span))
            ? meant
            : null;
    }

    private SyntaxNode? Guarded(SyntaxNode node, MarkKind kind) =>
        node switch
        {
            IfStatementSyntax choice => choice.Statement,
            ElseClauseSyntax other => other.Statement is IfStatementSyntax choice ? choice.Statement : other.Statement,
            SwitchLabelSyntax { Parent: SwitchSectionSyntax section } => section.Labels.Count == 1 ? section : null,
            SwitchExpressionArmSyntax arm => arm.Expression,
            CatchClauseSyntax handler => handler.Block,
            { LoopBody: BlockSyntax body } when kind == MarkKind.Defensive && tokens.Contains(body.OpenBraceToken) =>
                body,
            _ => node,
        };
}
