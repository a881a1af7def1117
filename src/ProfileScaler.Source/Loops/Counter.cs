using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Loops;

/// <summary>A local that is set before a loop, changed exactly once on each trip, and changed in no other way while the loop runs.</summary>
/// <param name="Start">The value that it is set to.</param>
/// <param name="Step">The expression that changes it.</param>
internal sealed record Counter(ExpressionSyntax Start, ExpressionSyntax Step)
{
    public static Counter? Of(ILocalSymbol local, SyntaxNode loop, Writes writes)
    {
        var function = loop.Function;
        if (
            writes.To(local) is not { } all
            || local.DeclaringSyntaxReferences[0].GetSyntax() is not VariableDeclaratorSyntax declared
            || declared.Function != function
            || all.Exists(write => write.Function != function)
        )
        {
            return null;
        }

        var tripStart = loop is ForStatementSyntax counted ? counted.FirstSemicolonToken.SpanStart : loop.SpanStart;
        if (
            all.FindAll(write => write.SpanStart >= tripStart && loop.Span.Contains(write.Span)) is not [var step]
            || !RunsOnceEachTrip(step, loop)
        )
        {
            return null;
        }

        var setter = all.Append<SyntaxNode>(declared)
            .Where(write => write.SpanStart < tripStart)
            .MaxBy(write => write.SpanStart);
        var start = setter switch
        {
            VariableDeclaratorSyntax { Parent.Parent: { } statement } when LeadsStraightTo(loop, statement) => declared
                .Initializer
                ?.Value,
            AssignmentExpressionSyntax { Left: IdentifierNameSyntax, Parent: { } statement } assignment
                when assignment.IsKind(SyntaxKind.SimpleAssignmentExpression) && LeadsStraightTo(loop, statement) =>
                assignment.Right,
            _ => null,
        };
        return start is null ? null : new Counter(start, step);
    }

    // A label in between would let a jump reach the loop with another value.
    private static bool LeadsStraightTo(SyntaxNode loop, SyntaxNode statement) =>
        statement == loop
        || (
            statement is LocalDeclarationStatementSyntax or ExpressionStatementSyntax
            && loop.Siblings.SkipWhile(sibling => sibling != statement)
                .FirstOrDefault(sibling => sibling == loop || sibling is LabeledStatementSyntax) == loop
        );

    private static bool RunsOnceEachTrip(ExpressionSyntax step, SyntaxNode loop)
    {
        if (loop is ForStatementSyntax counted && counted.Incrementors.Contains(step))
        {
            return true;
        }

        var body = loop.LoopBody!;
        return step.Parent is ExpressionStatementSyntax statement
            && (statement == body || (body is BlockSyntax && statement.Parent == body))
            && loop.Parent is not LabeledStatementSyntax
            && !body.DescendantNodes()
                .Any(node =>
                    node is LabeledStatementSyntax
                    || (
                        node is ContinueStatementSyntax
                        && node.SpanStart < step.SpanStart
                        && node.EnclosingLoops.FirstOrDefault() == loop
                    )
                );
    }
}
