using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Decisions;

/// <summary>
/// Reads the condition of an <c>if</c>, a loop, a <c>switch</c> statement or a <c>when</c> clause, with its arms. An
/// arm is the stretch of source that one outcome leads to, with a label for that outcome.
/// </summary>
internal static class StatementDecisions
{
    /// <summary>The decision that a site is the heading of, or null if it heads none.</summary>
    public static Condition? HeadedBy(Site site) =>
        site.Node switch
        {
            IfStatementSyntax choice when site.Token == choice.IfKeyword => OfIf(choice),
            WhileStatementSyntax loop when site.Token == loop.WhileKeyword => Guarding(loop.Statement, loop.Condition),
            DoStatementSyntax loop when site.Token == loop.WhileKeyword => Guarding(loop.Statement, loop.Condition),
            CommonForEachStatementSyntax loop when site.Token == loop.InKeyword => OfForEach(loop),
            SwitchStatementSyntax choice when site.Token == choice.SwitchKeyword => OfSwitch(choice),
            CatchFilterClauseSyntax { Parent: CatchClauseSyntax handler } filter => OfFilter(filter, handler),
            WhenClauseSyntax guard => OfWhen(guard),
            _ => OfBareTest(site),
        };

    public static Condition OfSwitch(SwitchStatementSyntax choice)
    {
        var arms = choice.Sections.Select(section => new Arm(LabelsOf(section), section.Position));
        return new Condition(choice.Expression.Text, [.. arms]) { Otherwise = "no case" };
    }

    /// <summary>The decision of a site that starts at no keyword: the test of a 'for', or that of a 'when'.</summary>
    private static Condition? OfBareTest(Site site)
    {
        var nodesInSite = site.Node.AncestorsAndSelf().TakeWhile(node => site.Span.Contains(node.Span));
        var outermost = nodesInSite.LastOrDefault();
        return outermost?.Parent switch
        {
            ForStatementSyntax loop when outermost == loop.Condition => OfFor(loop, outermost),
            WhenClauseSyntax guard => OfWhen(guard),
            _ => null,
        };
    }

    private static Condition OfIf(IfStatementSyntax choice)
    {
        var whenTrue = new Arm("true", choice.Statement.Position);
        var codeWhenFalse = choice.Else is null ? StatementsAfter(choice) : [choice.Else.Statement];
        return TrueOrFalse(choice.Condition, [whenTrue, .. ArmIfAny("false", codeWhenFalse)]);
    }

    private static Condition OfFor(ForStatementSyntax loop, SyntaxNode test)
    {
        // If the body has no code, a true test leads straight to the incrementors.
        var incrementors = ArmIfAny("true", loop.Incrementors);
        var body = new Arm("true", loop.Statement.Position);
        return TrueOrFalse(test, [.. incrementors, body]);
    }

    private static Condition OfForEach(CommonForEachStatementSyntax loop)
    {
        var tree = loop.SyntaxTree;
        var variable = TextSpan.FromBounds(loop.OpenParenToken.Span.End, loop.InKeyword.SpanStart);

        // The text is "item in items", without the type. A deconstruction such as "var (a, b)" is quoted whole.
        var textStart = loop is ForEachStatementSyntax simple ? simple.Identifier.SpanStart : variable.Start;
        var text = tree.OneLine(TextSpan.FromBounds(textStart, loop.Expression.Span.End));

        // An iteration starts by setting the variable, which the PDB gives as a statement of its own.
        var setsVariable = new Arm("next", tree.ToSourceSpan(variable));
        var body = new Arm("next", loop.Statement.Position);
        return new Condition(text, [setsVariable, body]) { Otherwise = "done" };
    }

    private static Condition OfFilter(CatchFilterClauseSyntax filter, CatchClauseSyntax handler) =>
        Guarding(handler.Block, filter.FilterExpression);

    private static Condition OfWhen(WhenClauseSyntax guard)
    {
        // In a switch statement, the clause belongs to a label, which in turn belongs to a section.
        var arms = guard.Parent switch
        {
            SwitchExpressionArmSyntax arm => ArmIfAny("true", [arm.Expression]),
            { Parent: SwitchSectionSyntax section } => ArmIfAny("true", section.Statements),
            _ => [],
        };
        return TrueOrFalse(guard.Condition, arms);
    }

    /// <summary>A test that leads to the body when it is true, and anywhere else when it is false.</summary>
    private static Condition Guarding(StatementSyntax body, ExpressionSyntax test) =>
        TrueOrFalse(test, [new Arm("true", body.Position)]);

    private static Condition TrueOrFalse(SyntaxNode test, ImmutableArray<Arm> arms) =>
        new(test.Text, arms) { Otherwise = "false" };

    /// <summary>A section's labels without their colons, such as <c>case 1, case 2</c>.</summary>
    private static string LabelsOf(SwitchSectionSyntax section)
    {
        var spans = section.Labels.Select(label => TextSpan.FromBounds(label.SpanStart, label.ColonToken.SpanStart));
        return string.Join(", ", spans.Select(span => section.SyntaxTree.OneLine(span)));
    }

    /// <summary>The statements that follow an <c>if</c> in its block.</summary>
    private static List<StatementSyntax> StatementsAfter(SyntaxNode statement)
    {
        // The 'if' of an 'else if' is followed by whatever follows the whole chain.
        if (statement.Parent is ElseClauseSyntax { Parent: IfStatementSyntax outerIf })
        {
            return StatementsAfter(outerIf);
        }

        var fromStatementOn = statement.Siblings.SkipWhile(sibling => sibling != statement);
        return [.. fromStatementOn.Skip(1)];
    }

    /// <summary>One arm that reaches from the first node to the last, or no arm if there are no nodes.</summary>
    private static ImmutableArray<Arm> ArmIfAny(string label, IReadOnlyList<SyntaxNode> nodes)
    {
        if (nodes.Count == 0)
        {
            return [];
        }

        var span = TextSpan.FromBounds(nodes[0].SpanStart, nodes[^1].Span.End);
        return [new Arm(label, nodes[0].SyntaxTree.ToSourceSpan(span))];
    }
}
