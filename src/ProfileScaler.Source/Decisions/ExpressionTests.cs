using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Decisions;

/// <summary>
/// Lists the tests that a statement's expressions make, in the order in which the C# compiler writes their branches.
/// The list is a forecast: it is used only where the compiled statement has just as many branches.
/// </summary>
/// <param name="span">The statement's text.</param>
/// <param name="fusesFallbacks">Whether <c>a?.b ?? c</c> tests only <c>a</c>, as it does if b cannot be null.</param>
internal sealed class ExpressionTests(TextSpan span, bool fusesFallbacks)
{
    private readonly List<Forecast> tests = [];
    private bool isCertain = true;

    /// <summary>The tests, or null if the statement holds something whose branches cannot be foreseen.</summary>
    public List<Forecast>? In(SyntaxNode holder)
    {
        Evaluate(holder);
        return isCertain ? tests : null;
    }

    /// <summary>Whether code awaits, other than in a lambda.</summary>
    public static bool Awaits(SyntaxNode node) =>
        node.DescendantNodesAndSelf(inner => inner is not AnonymousFunctionExpressionSyntax)
            .OfType<AwaitExpressionSyntax>()
            .Any();

    private static bool DeclaresVariable(PatternSyntax pattern) =>
        pattern.DescendantNodes().OfType<SingleVariableDesignationSyntax>().Any();

    private static bool StartsWithinChain(SyntaxNode node) =>
        node.GetFirstToken().Parent is MemberBindingExpressionSyntax or { Parent: ElementBindingExpressionSyntax };

    /// <summary>Adds the tests that are made in finding a node's value.</summary>
    private void Evaluate(SyntaxNode node)
    {
        switch (span.Contains(node.Span) ? node : null)
        {
            // These are compiled to other methods.
            case AnonymousFunctionExpressionSyntax or QueryBodySyntax:
                break;

            case SwitchExpressionSyntax
            or BinaryPatternSyntax
            or ListPatternSyntax:
            case SubpatternSyntax or PositionalPatternClauseSyntax:
                isCertain = false;
                break;

            // The compiler writes the second arm first, unless an 'await' makes it turn the whole into an 'if'.
            case ConditionalExpressionSyntax choice:
                var becomesIf = Awaits(choice.WhenTrue) || Awaits(choice.WhenFalse);
                Branch(choice.Condition, jumpsIfTrue: !becomesIf);
                Evaluate(becomesIf ? choice.WhenTrue : choice.WhenFalse);
                Evaluate(becomesIf ? choice.WhenFalse : choice.WhenTrue);
                break;

            case ConditionalAccessExpressionSyntax access:
                TestForNull(access.Expression);
                Evaluate(access.WhenNotNull);
                break;

            case BinaryExpressionSyntax fallback when node.IsKind(SyntaxKind.CoalesceExpression):
                EvaluateFallback(fallback);
                break;

            case AssignmentExpressionSyntax fallback when node.IsKind(SyntaxKind.CoalesceAssignmentExpression):
                TestForNull(fallback.Left);
                Evaluate(fallback.Right);
                break;

            case BinaryExpressionSyntax both
                when node.Kind() is SyntaxKind.LogicalAndExpression or SyntaxKind.LogicalOrExpression:
                Branch(both.Left, jumpsIfTrue: node.IsKind(SyntaxKind.LogicalOrExpression));
                Evaluate(both.Right);
                break;

            default:
                foreach (var child in node.ChildNodes().Where(child => child.Span.OverlapsWith(span)))
                {
                    Evaluate(child);
                }

                break;
        }
    }

    private void EvaluateFallback(BinaryExpressionSyntax fallback)
    {
        if (!fusesFallbacks || fallback.Left is not ConditionalAccessExpressionSyntax)
        {
            TestForNull(fallback.Left);
            Evaluate(fallback.Right);
            return;
        }

        // Once fused, any tests of the right side come in the middle of those of the left.
        Evaluate(fallback.Left);
        var testsOfLeft = tests.Count;
        Evaluate(fallback.Right);
        isCertain &= tests.Count == testsOfLeft;
    }

    /// <summary>Adds the tests of a condition that jumps on one value, and goes straight on with the other.</summary>
    private void Branch(ExpressionSyntax condition, bool jumpsIfTrue)
    {
        switch (condition)
        {
            case ParenthesizedExpressionSyntax inner:
                Branch(inner.Expression, jumpsIfTrue);
                break;

            case PrefixUnaryExpressionSyntax negation when condition.IsKind(SyntaxKind.LogicalNotExpression):
                Branch(negation.Operand, !jumpsIfTrue);
                break;

            case BinaryExpressionSyntax both
                when condition.Kind() is SyntaxKind.LogicalAndExpression or SyntaxKind.LogicalOrExpression:
                Branch(both.Left, jumpsIfTrue: condition.IsKind(SyntaxKind.LogicalOrExpression));
                Branch(both.Right, jumpsIfTrue);
                break;

            // The variable may be set between the test and a later jump, so only the branch tells which way it goes.
            case IsPatternExpressionSyntax match when DeclaresVariable(match.Pattern):
                Evaluate(condition);
                var negations = match.Pattern.DescendantNodesAndSelf().OfType<UnaryPatternSyntax>().Count();
                tests.Add(new Forecast(condition.Text, JumpsIfTrue: null, HoldsIfZero: int.IsOddInteger(negations)));
                break;

            default:
                Evaluate(condition);
                tests.Add(new Forecast(condition.Text, jumpsIfTrue));
                break;
        }
    }

    private void TestForNull(ExpressionSyntax tested)
    {
        Evaluate(tested);

        // In 'a?.b?.c' the second test is of '.b', which is quoted from the start of its chain.
        var chains = tested
            .AncestorsAndSelf()
            .Where(node => node == tested || node is ConditionalAccessExpressionSyntax);
        var start = chains.FirstOrDefault(node => !StartsWithinChain(node)) ?? tested;
        var text = tested.SyntaxTree.OneLine(TextSpan.FromBounds(start.SpanStart, tested.Span.End));
        tests.Add(new Forecast($"{text} is null", JumpsIfTrue: null, HoldsIfZero: true));
    }

    /// <summary>One test.</summary>
    /// <param name="Text">What is tested.</param>
    /// <param name="JumpsIfTrue">Which way it jumps, or null if only the compiled branch can tell.</param>
    /// <param name="HoldsIfZero">In that case, whether it holds when the value branched on is null or false.</param>
    internal sealed record Forecast(string Text, bool? JumpsIfTrue, bool HoldsIfZero = false);
}
