using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Loops;

/// <summary>Proves the most times that a loop's body starts, each time that the loop is reached.</summary>
internal sealed class LoopProver
{
    private readonly Dictionary<SyntaxNode, List<(ILocalSymbol Local, Counting Counting)>> counters = [];
    private readonly Semantics semantics;
    private readonly Writes writes;
    private readonly Values values;

    public LoopProver(Semantics semantics)
    {
        this.semantics = semantics;
        writes = new Writes(semantics);
        values = new Values(semantics, writes, CounterValues);
    }

    public long? BoundOf(SyntaxNode loop) =>
        loop switch
        {
            _ when !semantics.KnowsActiveCode => null,
            CommonForEachStatementSyntax each => each.AwaitKeyword.IsKind(SyntaxKind.None)
            && values.Sizes.Of(semantics.Bind(each.Expression)).High is { } size
            && size < long.MaxValue
                ? (long)size
                : null,
            _ => CountersOf(loop).Min(counter => (long?)counter.Counting.Trips),
        };

    private static IEnumerable<ExpressionSyntax> Conjuncts(ExpressionSyntax? condition) =>
        condition
            ?.DescendantNodesAndSelf(node =>
                node is ParenthesizedExpressionSyntax || node.IsKind(SyntaxKind.LogicalAndExpression)
            )
            .OfType<BinaryExpressionSyntax>()
        ?? [];

    private static Comparison? ComparisonOf(SyntaxNode test) =>
        test.Kind() switch
        {
            SyntaxKind.LessThanExpression => Comparison.Less,
            SyntaxKind.LessThanOrEqualExpression => Comparison.LessOrEqual,
            SyntaxKind.GreaterThanExpression => Comparison.Greater,
            SyntaxKind.GreaterThanOrEqualExpression => Comparison.GreaterOrEqual,
            SyntaxKind.NotEqualsExpression => Comparison.NotEqual,
            _ => null,
        };

    private static bool Reads(IOperation operation, ILocalSymbol local) =>
        operation is ILocalReferenceOperation read && SymbolEqualityComparer.Default.Equals(read.Local, local);

    private List<(ILocalSymbol Local, Counting Counting)> CountersOf(SyntaxNode loop)
    {
        if (counters.TryAdd(loop, []))
        {
            var condition = (loop as ForStatementSyntax)?.Condition ?? (loop as WhileStatementSyntax)?.Condition;
            foreach (var conjunct in Conjuncts(condition))
            {
                // A conjunct that is converted may meet a user's own && operator, which need not stop at false.
                if (
                    ComparisonOf(conjunct) is { } test
                    && semantics.Bind(conjunct) is IBinaryOperation { OperatorMethod: null } compared
                    && semantics.ModelOf(loop).GetTypeInfo(condition!).Type?.SpecialType == SpecialType.System_Boolean
                )
                {
                    AddCounter(loop, compared.LeftOperand, test, compared.RightOperand);
                    AddCounter(loop, compared.RightOperand, Counting.Mirror(test), compared.LeftOperand);
                }
            }
        }

        return counters[loop];
    }

    private void AddCounter(SyntaxNode loop, IOperation tested, Comparison test, IOperation limit)
    {
        if (
            Integers.Unwidened(tested) is ILocalReferenceOperation { Local: var local }
            && Counter.Of(local, loop, writes) is { } counter
            && StepOf(counter.Step, local) is { } step
            && Counting.Of(
                values.Of(semantics.Bind(counter.Start)),
                step,
                test,
                values.Of(limit),
                Integers.RangeOf(local.Type)
            )
                is { } counting
        )
        {
            // What follows a step in the body sees the next value.
            var seen =
                counter.Step.Parent == loop
                    ? counting.Values
                    : Interval.Either(counting.Values, counting.Values + Interval.Of(step));
            counters[loop].Add((local, counting with { Values = seen }));
        }
    }

    private Int128? StepOf(ExpressionSyntax step, ILocalSymbol local) =>
        semantics.Bind(step) switch
        {
            IIncrementOrDecrementOperation { OperatorMethod: null } change when Reads(change.Target, local) =>
                change.Kind == OperationKind.Increment ? 1 : -1,
            ICompoundAssignmentOperation { OperatorMethod: null } change when Reads(change.Target, local) => Signed(
                change.OperatorKind,
                change.Value
            ),
            ISimpleAssignmentOperation { Value: IBinaryOperation { OperatorMethod: null } sum } change
                when Reads(change.Target, local) && Reads(sum.LeftOperand, local) => Signed(
                sum.OperatorKind,
                sum.RightOperand
            ),
            _ => null,
        };

    private Int128? Signed(BinaryOperatorKind kind, IOperation amount) =>
        kind switch
        {
            BinaryOperatorKind.Add => values.Of(amount).Exact,
            BinaryOperatorKind.Subtract => -values.Of(amount).Exact,
            _ => null,
        };

    // A lambda can run after the loop has ended, so only the loops of the reader's own function count.
    private Interval? CounterValues(ILocalReferenceOperation read) =>
        read
            .Syntax.EnclosingLoops.Where(loop => loop.LoopBody!.Span.Contains(read.Syntax.Span))
            .SelectMany(CountersOf)
            .Where(counter => Reads(read, counter.Local))
            .Select(counter => (Interval?)counter.Counting.Values)
            .FirstOrDefault();
}
