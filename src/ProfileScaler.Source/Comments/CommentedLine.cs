using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Comments;

/// <summary>The line of code that a comment speaks of: its own, or if it stands alone, the next.</summary>
internal sealed class CommentedLine
{
    /// <summary>The tokens that start on the line.</summary>
    private readonly List<SyntaxToken> tokens;

    public CommentedLine(SyntaxTrivia comment)
    {
        // Roslyn attaches a comment to the token before it on its line, or if there is none, to the next token.
        var tree = comment.SyntaxTree!;
        var line = tree.GetText().Lines.GetLineFromPosition(comment.Token.SpanStart).Span;
        tokens = [.. tree.GetRoot().DescendantTokens(line).Where(token => line.Contains(token.SpanStart))];
    }

    /// <summary>The loops that start on the line.</summary>
    public List<SyntaxNode> Loops => [.. NodesStartingHere.Where(node => node.LoopBody is not null)];

    /// <summary>The method that starts on the line, or has its name there below its attributes, if any.</summary>
    public SyntaxNode? Method
    {
        get
        {
            var identifiers = tokens.Where(token => token.IsKind(SyntaxKind.IdentifierToken));
            var nodesNamedHere = identifiers.Select(token => token.Parent!);
            return NodesStartingHere.Concat(nodesNamedHere).FirstOrDefault(DeclaresMethod);
        }
    }

    /// <summary>The lambda that starts on the line, or null if none or several do.</summary>
    public SyntaxNode? OnlyLambda
    {
        get
        {
            var lambdas = NodesStartingHere.OfType<AnonymousFunctionExpressionSyntax>().ToList();
            return lambdas.Count == 1 ? lambdas[0] : null;
        }
    }

    /// <summary>The nodes that start on the line, from left to right, and outer ones before inner ones.</summary>
    private IEnumerable<SyntaxNode> NodesStartingHere => tokens.SelectMany(NodesStartingAt);

    /// <summary>The code that a mark on the line means, or null if it could mean nothing or several things.</summary>
    public SyntaxNode? CodeMeantBy(MarkKind kind)
    {
        var candidates = NodesStartingHere.Where(CanBeMarked).ToList();
        if (candidates.Count == 0)
        {
            return null;
        }

        var meant = CodeGuardedBy(candidates[0], kind);
        if (meant is null)
        {
            return null;
        }

        // A candidate that lies neither around the code nor in it could be meant just as well.
        var isUnambiguous = candidates.TrueForAll(other =>
            other.Span.Contains(meant.Span) || meant.Span.Contains(other.Span)
        );
        return isUnambiguous ? meant : null;
    }

    private static IEnumerable<SyntaxNode> NodesStartingAt(SyntaxToken token)
    {
        var innermostFirst = token.Parent!.AncestorsAndSelf().TakeWhile(node => node.SpanStart == token.SpanStart);
        return innermostFirst.Reverse();
    }

    /// <summary>A property or indexer with an expression body counts, since it is its own getter.</summary>
    private static bool DeclaresMethod(SyntaxNode node) =>
        node
            is BaseMethodDeclarationSyntax
                or LocalFunctionStatementSyntax
                or AccessorDeclarationSyntax
                or PropertyDeclarationSyntax { ExpressionBody: not null }
                or IndexerDeclarationSyntax { ExpressionBody: not null };

    private static bool CanBeMarked(SyntaxNode node) =>
        node
            is StatementSyntax
                or ElseClauseSyntax
                or SwitchLabelSyntax
                or CatchClauseSyntax
                or FinallyClauseSyntax
                or SwitchExpressionArmSyntax;

    /// <summary>A mark on a heading, such as an <c>if</c>, means the code under it. Any other means its node.</summary>
    private SyntaxNode? CodeGuardedBy(SyntaxNode node, MarkKind kind)
    {
        switch (node)
        {
            case IfStatementSyntax choice:
                return choice.Statement;

            case ElseClauseSyntax { Statement: IfStatementSyntax elseIf }:
                return elseIf.Statement;

            case ElseClauseSyntax otherwise:
                return otherwise.Statement;

            case SwitchLabelSyntax { Parent: SwitchSectionSyntax section }:
                // Where several labels share their code, a mark on one of them says nothing of the others.
                return section.Labels.Count == 1 ? section : null;

            case SwitchExpressionArmSyntax arm:
                return arm.Expression;

            case CatchClauseSyntax handler:
                return handler.Block;

            case { LoopBody: BlockSyntax body } when kind == MarkKind.Defensive:
                // On the line of a loop's opening brace, 'defensive' says that the body cannot run.
                return tokens.Contains(body.OpenBraceToken) ? body : node;

            default:
                return node;
        }
    }
}
