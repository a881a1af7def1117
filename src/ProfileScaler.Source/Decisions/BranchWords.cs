using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Decisions;

/// <summary>
/// Finds words for the branches that a <see cref="Condition"/> cannot name: the tests within an expression, the arms of
/// a switch expression, and the way into a <c>catch</c> that awaits. They are advice, and no bound rests on them. They
/// are kept apart from conditions because the keys of limits files are made of those.
/// </summary>
internal static class BranchWords
{
    public static void Assign(MethodSource method)
    {
        var branching = Enumerable.Range(0, method.Segments.Length).Where(index => EndsInTest(method.Segments[index]));
        var byStatement = branching.ToLookup(index => PlaceOf(method.Segments[index].Statements[^1]));
        foreach (var site in method.Sites.Where(site => !site.IsBrace))
        {
            var branches = byStatement[PlaceOf(site.Statement)].ToList();
            if (branches.Count > 0)
            {
                AssignTests(method, site, branches);
            }
        }

        AssignGuards(method);
    }

    private static (int Document, SourceSpan Span) PlaceOf(Statement statement) => (statement.Document, statement.Span);

    private static bool EndsInTest(Segment segment) =>
        segment.Branch is not (BranchKind.None or BranchKind.Added) && !segment.Statements.IsEmpty;

    private static void AssignTests(MethodSource method, Site site, List<int> branches)
    {
        // The last branch of a heading is the decision itself, whose outcomes are named by their arms.
        var isHeading = StatementDecisions.HeadedBy(site) is not null;
        var within = isHeading ? branches[..^1] : branches;
        within = within.FindAll(index => method.Segments[index].Branch != BranchKind.Hidden);

        var holder = site.Holder;
        var forecasts = new ExpressionTests(site.Span, fusesFallbacks: false).In(holder);
        if (forecasts?.Count != within.Count)
        {
            forecasts = new ExpressionTests(site.Span, fusesFallbacks: true).In(holder);
        }

        if (forecasts?.Count != within.Count)
        {
            return;
        }

        var tests = within.Zip(forecasts, (index, forecast) => TestOf(method.Segments[index], forecast)).ToList();
        if (!tests.Contains(null))
        {
            foreach (var (index, test) in within.Zip(tests))
            {
                method.Segments[index] = method.Segments[index] with { Test = test };
            }
        }
    }

    /// <summary>Null if the branch is not of the kind that was foreseen.</summary>
    private static BranchTest? TestOf(Segment segment, ExpressionTests.Forecast forecast)
    {
        if (forecast.JumpsIfTrue is bool jumpsIfTrue)
        {
            return new BranchTest(forecast.Text, jumpsIfTrue);
        }

        var jumpsIfZero = segment.Branch == BranchKind.IfZero;
        return segment.Branch == BranchKind.Other
            ? null
            : new BranchTest(forecast.Text, JumpsIfTrue: jumpsIfZero == forecast.HoldsIfZero);
    }

    /// <summary>Puts a guard on the first segment of each piece of code that has one.</summary>
    private static void AssignGuards(MethodSource method)
    {
        var seen = new HashSet<SyntaxNode>();
        foreach (var site in method.Sites)
        {
            foreach (
                var node in site.Node.SelfAndAncestorsInFunction.Where(node => IsGuardedCode(node) && site.IsIn(node))
            )
            {
                var isFirst = seen.Add(node);
                var guard = isFirst ? GuardOf(node) : null;
                if (guard is not null)
                {
                    method.Segments[site.Segment] = method.Segments[site.Segment] with { Guard = guard };
                }
            }
        }
    }

    private static bool IsGuardedCode(SyntaxNode node) =>
        (node is BlockSyntax && node.Parent is CatchClauseSyntax)
        || (node is ExpressionSyntax && node.Parent is SwitchExpressionArmSyntax);

    private static string? GuardOf(SyntaxNode code)
    {
        if (code.Parent is SwitchExpressionArmSyntax { Parent: SwitchExpressionSyntax choice } arm)
        {
            var pattern = arm.Pattern is DiscardPatternSyntax ? "no other case" : arm.Pattern.Text;
            var proviso = arm.WhenClause is null ? "" : $" {arm.WhenClause.Text}";
            return $"{choice.GoverningExpression.Text} matches {pattern}{proviso}";
        }

        if (!ExpressionTests.Awaits(code))
        {
            return null;
        }

        // The compiler moves such a block away from its 'catch', so the words say which one it belongs to.
        var caught = ((CatchClauseSyntax)code.Parent!).Declaration?.Type.Text;
        return caught is null ? Segment.GuardOfHandler : $"{Segment.GuardOfHandler} and caught as {caught}";
    }
}
