using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Loops;

/// <summary>
/// A local that is set before a loop, changed exactly once in each iteration, and changed in no other way while the
/// loop runs. It is the <c>i</c> of either of these:
/// <code>
/// for (var i = start; i &lt; limit; i++) { ... }
/// var i = start; while (i &lt; limit) { ...; i++; ... }
/// </code>
/// </summary>
/// <remarks>This type finds where the local is set and changed. <see cref="Steps"/> finds by how much.</remarks>
/// <param name="Start">The expression whose value the local has when the loop is reached.</param>
/// <param name="Step">The expression that changes it in each iteration.</param>
internal sealed record Counter(ExpressionSyntax Start, ExpressionSyntax Step)
{
    /// <summary>Null unless the local is sure to be a counter of this <c>for</c> or <c>while</c> loop.</summary>
    public static Counter? Of(ILocalSymbol local, SyntaxNode loop, Writes writes)
    {
        var allWrites = writes.ToLocal(local);
        if (allWrites is null)
        {
            return null;
        }

        if (local.DeclaringSyntaxReferences[0].GetSyntax() is not VariableDeclaratorSyntax declaration)
        {
            return null;
        }

        // A write in another function, such as a lambda, could happen at any time. A local that is declared in
        // another function is shared by all calls of this one.
        var function = loop.Function;
        if (declaration.Function != function || allWrites.Exists(write => write.Function != function))
        {
            return null;
        }

        var repeated = RepeatedPartOf(loop);
        var repeatedWrites = allWrites.FindAll(write => repeated.Contains(write.Span));
        if (repeatedWrites is not [var step] || !RunsOnceEachIteration(step, loop))
        {
            return null;
        }

        var lastWriteBefore = allWrites
            .Append<SyntaxNode>(declaration)
            .Where(write => write.SpanStart < repeated.Start)
            .MaxBy(write => write.SpanStart);
        var start = ValueOnReaching(loop, lastWriteBefore);
        return start is null ? null : new Counter(start, step);
    }

    /// <summary>All of a loop's text except the initialisers of a <c>for</c>, which run only once.</summary>
    private static TextSpan RepeatedPartOf(SyntaxNode loop)
    {
        var start = loop is ForStatementSyntax forLoop ? forLoop.FirstSemicolonToken.SpanStart : loop.SpanStart;
        return TextSpan.FromBounds(start, loop.Span.End);
    }

    /// <summary>The value that a write gives the local, or null if the loop could be reached with another.</summary>
    private static ExpressionSyntax? ValueOnReaching(SyntaxNode loop, SyntaxNode? write)
    {
        if (write is VariableDeclaratorSyntax declaration)
        {
            // Its parent is the list "int i = 0, j = 1", whose own parent is the statement.
            var statement = declaration.Parent?.Parent;
            return AlwaysRunsBefore(statement, loop) ? declaration.Initializer?.Value : null;
        }

        if (
            write is AssignmentExpressionSyntax { Left: IdentifierNameSyntax } assignment
            && assignment.IsKind(SyntaxKind.SimpleAssignmentExpression)
        )
        {
            return AlwaysRunsBefore(assignment.Parent, loop) ? assignment.Right : null;
        }

        return null;
    }

    /// <summary>Whether the statement that holds a write is sure to run each time that the loop is reached.</summary>
    private static bool AlwaysRunsBefore(SyntaxNode? statement, SyntaxNode loop)
    {
        if (statement == loop)
        {
            // The write is one of the initialisers of the 'for' itself.
            return true;
        }

        if (statement is not (LocalDeclarationStatementSyntax or ExpressionStatementSyntax))
        {
            return false;
        }

        // The statement must stand earlier in the loop's own block. A label in between would let a jump reach the
        // loop with another value.
        var fromStatementOn = loop.Siblings.SkipWhile(sibling => sibling != statement);
        var loopOrLabel = fromStatementOn.FirstOrDefault(sibling =>
            sibling == loop || sibling is LabeledStatementSyntax
        );
        return loopOrLabel == loop;
    }

    /// <summary>Whether the step runs exactly once between one test of the loop's condition and the next.</summary>
    private static bool RunsOnceEachIteration(ExpressionSyntax step, SyntaxNode loop)
    {
        if (loop is ForStatementSyntax forLoop && forLoop.Incrementors.Contains(step))
        {
            return true;
        }

        var body = loop.LoopBody!;
        if (!IsOutermostStatementOf(body, step))
        {
            return false;
        }

        // A 'goto' to a label on the loop, or in its body, could skip the step or repeat it.
        if (loop.Parent is LabeledStatementSyntax || body.DescendantNodes().OfType<LabeledStatementSyntax>().Any())
        {
            return false;
        }

        return !ContinueCanSkip(step, loop);
    }

    /// <summary>Whether the step is a statement of the body itself, and not of an 'if' or 'try' within it.</summary>
    private static bool IsOutermostStatementOf(StatementSyntax body, ExpressionSyntax step)
    {
        if (step.Parent is not ExpressionStatementSyntax statement)
        {
            return false;
        }

        return statement == body || (body is BlockSyntax && statement.Parent == body);
    }

    /// <summary>Whether a 'continue' comes before the step, and belongs to this loop and not an inner one.</summary>
    private static bool ContinueCanSkip(ExpressionSyntax step, SyntaxNode loop)
    {
        var jumps = loop.LoopBody!.DescendantNodes().OfType<ContinueStatementSyntax>();
        return jumps.Any(jump => jump.SpanStart < step.SpanStart && jump.EnclosingLoops.FirstOrDefault() == loop);
    }
}
