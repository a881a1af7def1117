using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Decisions;

/// <summary>Reads a decision's condition and arms from its syntax.</summary>
internal static class DecisionSyntax
{
    /// <summary>The decision that a statement is the heading of, if any.</summary>
    public static Condition? StartedBy(Site site) =>
        site.Node switch
        {
            IfStatementSyntax choice when site.Token == choice.IfKeyword => TrueOrFalse(
                choice.Condition,
                [
                    new Arm("true", choice.Statement.Position),
                    .. Over("false", choice.Else is { } other ? [other.Statement] : After(choice)),
                ]
            ),
            WhileStatementSyntax loop when site.Token == loop.WhileKeyword => TrueOrFalse(
                loop.Condition,
                [new Arm("true", loop.Statement.Position)]
            ),
            DoStatementSyntax loop when site.Token == loop.WhileKeyword => TrueOrFalse(
                loop.Condition,
                [new Arm("true", loop.Statement.Position)]
            ),
            CommonForEachStatementSyntax loop when site.Token == loop.InKeyword => Of(loop),
            SwitchStatementSyntax choice when site.Token == choice.SwitchKeyword => Of(choice),
            CatchFilterClauseSyntax { Parent: CatchClauseSyntax handler } filter => TrueOrFalse(
                filter.FilterExpression,
                [new Arm("true", handler.Block.Position)]
            ),
            WhenClauseSyntax guard => Of(guard),
            _ => site.Node.AncestorsAndSelf().TakeWhile(node => site.Span.Contains(node.Span)).LastOrDefault() switch
            {
                { Parent: ForStatementSyntax loop } test when test == loop.Condition => TrueOrFalse(
                    test,
                    [.. Over("true", loop.Incrementors), new Arm("true", loop.Statement.Position)]
                ),
                { Parent: WhenClauseSyntax guard } => Of(guard),
                _ => null,
            },
        };

    /// <summary>The first decision that a statement makes within an expression, if any.</summary>
    public static Condition? Within(Site site, List<Site> statements) =>
        site
            .Node.AncestorsAndSelf()
            .First(node => node.FullSpan.Contains(site.Span))
            .DescendantNodesAndSelf(site.Span, node =>
                node is not (AnonymousFunctionExpressionSyntax or QueryBodySyntax) || !site.Span.Contains(node.Span)
            )
            .Where(node => site.Span.Contains(node.Span))
            .Select(node => OfExpression(node, statements))
            .FirstOrDefault(found => found is not null);

    public static Condition Of(SwitchStatementSyntax choice) =>
        new(choice.Expression.Text, [.. choice.Sections.Select(section => new Arm(Label(section), section.Position))])
        {
            Otherwise = "no case",
        };

    private static Condition? OfExpression(SyntaxNode node, List<Site> statements) =>
        node switch
        {
            ConditionalExpressionSyntax choice => new(choice.Condition.Text, []),
            ConditionalAccessExpressionSyntax access => new($"{access.Expression.Text} is null", []),
            BinaryExpressionSyntax fallback when node.IsKind(SyntaxKind.CoalesceExpression) => new(
                $"{fallback.Left.Text} is null",
                []
            ),
            AssignmentExpressionSyntax fallback when node.IsKind(SyntaxKind.CoalesceAssignmentExpression) => new(
                $"{fallback.Left.Text} is null",
                []
            ),
            _ when node.Kind() is SyntaxKind.LogicalAndExpression or SyntaxKind.LogicalOrExpression => new(
                node.Text,
                []
            ),
            SwitchExpressionSyntax choice => new(
                choice.GoverningExpression.Text,
                [
                    .. choice
                        .Arms.Where(arm => statements.Exists(site => site.IsIn(arm)))
                        .Select(arm => new Arm(arm.Pattern.Text, arm.Position)),
                ]
            ),
            _ => null,
        };

    // A trip starts at the variable, which has a statement of its own.
    private static Condition Of(CommonForEachStatementSyntax loop)
    {
        var tree = loop.SyntaxTree;
        var variable = TextSpan.FromBounds(loop.OpenParenToken.Span.End, loop.InKeyword.SpanStart);
        var text = tree.OneLine(
            TextSpan.FromBounds(
                (loop as ForEachStatementSyntax)?.Identifier.SpanStart ?? variable.Start,
                loop.Expression.Span.End
            )
        );
        return new(text, [new Arm("next", tree.Locate(variable)), new Arm("next", loop.Statement.Position)])
        {
            Otherwise = "done",
        };
    }

    private static Condition Of(WhenClauseSyntax guard) =>
        TrueOrFalse(
            guard.Condition,
            guard.Parent switch
            {
                SwitchExpressionArmSyntax arm => Over("true", [arm.Expression]),
                { Parent: SwitchSectionSyntax section } => Over("true", section.Statements),
                _ => [],
            }
        );

    private static Condition TrueOrFalse(SyntaxNode test, ImmutableArray<Arm> arms) =>
        new(test.Text, arms) { Otherwise = "false" };

    private static string Label(SwitchSectionSyntax section) =>
        string.Join(
            ", ",
            section.Labels.Select(label =>
                label.SyntaxTree.OneLine(TextSpan.FromBounds(label.SpanStart, label.ColonToken.SpanStart))
            )
        );

    // The 'if' of an 'else if' is followed by whatever follows the whole chain.
    private static List<StatementSyntax> After(SyntaxNode statement) =>
        statement.Parent is ElseClauseSyntax { Parent: { } chain }
            ? After(chain)
            : [.. statement.Siblings.SkipWhile(sibling => sibling != statement).Skip(1)];

    private static ImmutableArray<Arm> Over(string label, IReadOnlyList<SyntaxNode> nodes) =>
        nodes.Count == 0
            ? []
            : [new Arm(label, nodes[0].SyntaxTree.Locate(TextSpan.FromBounds(nodes[0].SpanStart, nodes[^1].Span.End)))];
}
