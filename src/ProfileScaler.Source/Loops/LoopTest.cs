using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Loops;

/// <summary>
/// A comparison that must hold for a <c>for</c> or <c>while</c> loop to go on. The condition
/// <c>i &lt; 8 &amp;&amp; (j != n &amp;&amp; Ready())</c> has two: <c>i &lt; 8</c> and <c>j != n</c>.
/// </summary>
internal sealed record LoopTest(IOperation Left, Comparison Comparison, IOperation Right)
{
    /// <summary>The same test with its sides exchanged.</summary>
    public LoopTest Mirrored() => new(Right, Counting.Mirror(Comparison), Left);

    /// <summary>The tests in a loop's condition, from left to right. Other kinds of loop have none.</summary>
    public static IEnumerable<LoopTest> AllOf(SyntaxNode loop, Semantics semantics)
    {
        var condition = ConditionOf(loop);
        if (condition is null)
        {
            yield break;
        }

        foreach (var part in RequiredPartsOf(condition))
        {
            var comparison = ComparisonOf(part);
            if (comparison is null)
            {
                continue;
            }

            // A user-defined comparison could mean anything. So could a user-defined &&, which need not stop at
            // false. A part that meets one is bound as a conversion, or the whole condition is not a bool.
            if (semantics.Bind(part) is IBinaryOperation { OperatorMethod: null } test && IsBool(condition, semantics))
            {
                yield return new LoopTest(test.LeftOperand, comparison.Value, test.RightOperand);
            }
        }
    }

    private static ExpressionSyntax? ConditionOf(SyntaxNode loop) =>
        loop switch
        {
            ForStatementSyntax forLoop => forLoop.Condition,
            WhileStatementSyntax whileLoop => whileLoop.Condition,
            _ => null,
        };

    /// <summary>The binary expressions that must all be true for the condition to be true.</summary>
    private static IEnumerable<BinaryExpressionSyntax> RequiredPartsOf(ExpressionSyntax condition) =>
        condition.DescendantNodesAndSelf(descendIntoChildren: RequiresItsParts).OfType<BinaryExpressionSyntax>();

    private static bool RequiresItsParts(SyntaxNode node) =>
        node is ParenthesizedExpressionSyntax || node.IsKind(SyntaxKind.LogicalAndExpression);

    private static Comparison? ComparisonOf(BinaryExpressionSyntax expression) =>
        expression.Kind() switch
        {
            SyntaxKind.LessThanExpression => Comparison.Less,
            SyntaxKind.LessThanOrEqualExpression => Comparison.LessOrEqual,
            SyntaxKind.GreaterThanExpression => Comparison.Greater,
            SyntaxKind.GreaterThanOrEqualExpression => Comparison.GreaterOrEqual,
            SyntaxKind.NotEqualsExpression => Comparison.NotEqual,
            _ => null,
        };

    private static bool IsBool(ExpressionSyntax expression, Semantics semantics)
    {
        var type = semantics.ModelOf(expression).GetTypeInfo(expression).Type;
        return type?.SpecialType == SpecialType.System_Boolean;
    }
}
