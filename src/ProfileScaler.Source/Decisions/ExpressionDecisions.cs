using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Decisions;

/// <summary>
/// Reads the condition of a decision within an expression: <c>?:</c>, <c>?.</c>, <c>??</c>, <c>??=</c>,
/// <c>&amp;&amp;</c>, <c>||</c> or a switch expression.
/// </summary>
internal static class ExpressionDecisions
{
    /// <summary>The first such decision in a statement, an outer one before those in it. Null if it has none.</summary>
    /// <param name="statement">The statement to search.</param>
    /// <param name="inMethod">All the statements of its method.</param>
    public static Condition? FirstIn(Site statement, List<Site> inMethod)
    {
        var span = statement.Span;

        // A lambda or query within the statement is compiled to other methods, which have their own decisions.
        bool IsNestedFunction(SyntaxNode node) =>
            span.Contains(node.Span) && node is (AnonymousFunctionExpressionSyntax or QueryBodySyntax);

        var holder = statement.Node.AncestorsAndSelf().First(node => node.FullSpan.Contains(span));
        var overlapping = holder.DescendantNodesAndSelf(span, descendIntoChildren: node => !IsNestedFunction(node));
        foreach (var node in overlapping.Where(node => span.Contains(node.Span)))
        {
            var condition = ConditionOf(node, inMethod);
            if (condition is not null)
            {
                return condition;
            }
        }

        return null;
    }

    private static Condition? ConditionOf(SyntaxNode node, List<Site> inMethod)
    {
        switch (node)
        {
            case ConditionalExpressionSyntax choice:
                return WithoutArms(choice.Condition.Text);

            case ConditionalAccessExpressionSyntax access:
                return NullTestOf(access.Expression);

            case BinaryExpressionSyntax fallback when node.IsKind(SyntaxKind.CoalesceExpression):
                return NullTestOf(fallback.Left);

            case AssignmentExpressionSyntax fallback when node.IsKind(SyntaxKind.CoalesceAssignmentExpression):
                return NullTestOf(fallback.Left);

            case BinaryExpressionSyntax
                when node.Kind() is SyntaxKind.LogicalAndExpression or SyntaxKind.LogicalOrExpression:
                return WithoutArms(node.Text);

            case SwitchExpressionSyntax choice:
                return OfSwitch(choice, inMethod);

            default:
                return null;
        }
    }

    private static Condition OfSwitch(SwitchExpressionSyntax choice, List<Site> inMethod)
    {
        // An outcome is matched to an arm by the statement that it leads to, so an arm without one is of no use.
        var withStatements = choice.Arms.Where(arm => inMethod.Exists(site => site.IsIn(arm)));
        var arms = withStatements.Select(arm => new Arm(arm.Pattern.Text, arm.Position));
        return new Condition(choice.GoverningExpression.Text, [.. arms]);
    }

    private static Condition NullTestOf(ExpressionSyntax tested) => WithoutArms($"{tested.Text} is null");

    /// <summary>The outcomes of these decisions all lie in one statement, so no position tells them apart.</summary>
    private static Condition WithoutArms(string text) => new(text, Arms: []);
}
