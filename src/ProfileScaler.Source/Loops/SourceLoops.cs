using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Loops;

/// <summary>Lists a method's loop statements, and puts each proved bound on the segment that heads the loop.</summary>
/// <remarks>
/// <see cref="LoopProver"/> proves a bound for a loop of the source, but the analysis applies it to a cycle of
/// compiled segments. On the wrong cycle it could be too low. So it is recorded only if the segment of the loop's test
/// is shown to head this loop and no other.
/// </remarks>
internal static class SourceLoops
{
    /// <summary>What the compiler puts in the name of the method that it makes of an iterator's finally.</summary>
    private const string IteratorFinallyName = "::<>m__Finally";

    /// <param name="method">The method, to which the loops and their bounds are added.</param>
    /// <param name="prover">It compiles the sources, so it is created only if some loop needs it.</param>
    public static void Assign(MethodSource method, Lazy<LoopProver> prover)
    {
        var sitesByLoop = SitesByLoop(method);
        foreach (var loop in sitesByLoop.Keys.OrderBy(loop => loop.SpanStart))
        {
            var sites = sitesByLoop[loop];
            method.Loops[loop] = new SourceLoop(sites[0].Statement.Document, loop.Position, HeadingOf(loop));
            AssignBound(method, loop, sites, prover);
        }
    }

    /// <summary>The loops that the method has code in, each with the sites in it, inner loops included.</summary>
    private static OrderedDictionary<SyntaxNode, List<Site>> SitesByLoop(MethodSource method)
    {
        var isIteratorFinally = method.Map.Signature.Contains(IteratorFinallyName, StringComparison.Ordinal);
        var sitesByLoop = new OrderedDictionary<SyntaxNode, List<Site>>();
        foreach (var site in method.Sites)
        {
            foreach (var loop in site.Node.EnclosingLoops)
            {
                // An iterator's finally block is a method of its own, which the loops around it are no part of.
                if (isIteratorFinally && !IsInsideFinallyOf(site, loop))
                {
                    continue;
                }

                sitesByLoop.TryAdd(loop, []);
                sitesByLoop[loop].Add(site);
            }
        }

        return sitesByLoop;
    }

    /// <summary>Whether the loop lies inside the nearest finally block around the site.</summary>
    private static bool IsInsideFinallyOf(Site site, SyntaxNode loop)
    {
        var finallyClause = site.Node.FirstAncestorOrSelf<FinallyClauseSyntax>();
        return loop.Ancestors().Any(outer => outer == finallyClause);
    }

    private static void AssignBound(MethodSource method, SyntaxNode loop, List<Site> sites, Lazy<LoopProver> prover)
    {
        var testSpan = TestSpanOf(loop);
        var testSites = sites.FindAll(site => site.Span == testSpan);
        if (testSites is not [var test])
        {
            return;
        }

        // Code under '#line hidden' has no sites, so the check of the header below could not see it.
        if (loop.SyntaxTree.HasHiddenRegions())
        {
            return;
        }

        var bound = prover.Value.BoundOf(loop);
        if (bound is null || !HeadsOnlyThisLoop(test, loop, sites, method))
        {
            return;
        }

        // The segment may already have a bound that was proved from IL. Both hold, so the smaller is kept.
        var header = method.Segments[test.Segment];
        var smaller = Math.Min(bound.Value, header.LoopBound ?? long.MaxValue);
        method.Segments[test.Segment] = header with { LoopBound = smaller };
    }

    /// <summary>
    /// The span that the PDB gives to the test before each iteration. Null for a loop that cannot have a bound.
    /// </summary>
    private static TextSpan? TestSpanOf(SyntaxNode loop)
    {
        switch (loop)
        {
            case ForStatementSyntax forLoop when MayHoldComparison(forLoop.Condition):
                return forLoop.Condition!.Span;

            case WhileStatementSyntax whileLoop when MayHoldComparison(whileLoop.Condition):
                return TextSpan.FromBounds(whileLoop.WhileKeyword.SpanStart, whileLoop.CloseParenToken.Span.End);

            case CommonForEachStatementSyntax forEach:
                return forEach.InKeyword.Span;

            default:
                return null;
        }
    }

    private static bool MayHoldComparison(ExpressionSyntax? condition) =>
        condition is BinaryExpressionSyntax or ParenthesizedExpressionSyntax;

    /// <summary>Whether the test's segment heads a cycle, and each turn of it is an iteration of this loop.</summary>
    private static bool HeadsOnlyThisLoop(Site test, SyntaxNode loop, List<Site> sitesInLoop, MethodSource method)
    {
        var cycle = method.Graph.LoopOf(test.Segment);
        if (cycle.Count == 0)
        {
            return false;
        }

        // The test must be the only way into the body.
        var reachedWithoutTest = method.Graph.ReachedWithout(test.Segment);
        var statementsInBody = sitesInLoop.Where(site => !site.IsBrace && site.IsIn(loop.LoopBody!));
        if (statementsInBody.Any(site => reachedWithoutTest.Contains(site.Segment)))
        {
            return false;
        }

        // The test must be the first statement of its segment, or a jump to the segment would run other code first.
        var firstInSegment = method.Sites.Find(site => !site.IsBrace && site.Segment == test.Segment);
        if (firstInSegment != test)
        {
            return false;
        }

        // The cycle must hold no statement from outside the loop. It would if this loop never went round, and the
        // compiler had merged its test with the start of an outer loop.
        var statementsInCycle = method.Sites.Where(site => !site.IsBrace && cycle.Contains(site.Segment));
        return statementsInCycle.All(site => site.IsIn(loop));
    }

    /// <summary>The loop's text without its body, on one line, by which reports name it.</summary>
    private static string HeadingOf(SyntaxNode loop)
    {
        if (loop is DoStatementSyntax doLoop)
        {
            return $"do … while ({doLoop.Condition.Text})";
        }

        var beforeBody = TextSpan.FromBounds(loop.SpanStart, loop.LoopBody!.FullSpan.Start);
        return loop.SyntaxTree.OneLine(beforeBody);
    }
}
