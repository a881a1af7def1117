using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Loops;

/// <summary>Lists a method's loop statements, and puts each proved bound on the segment that heads the loop.</summary>
internal static class SourceLoops
{
    public static void Assign(MethodSource method, Lazy<LoopProver> prover)
    {
        // An iterator's finally block is a method of its own, which the loops around it are no part of.
        var isLiftedFinally = method.Map.Signature.Contains("::<>m__Finally", StringComparison.Ordinal);
        var loops = method
            .Sites.SelectMany(site => site.Node.EnclosingLoops, (site, loop) => (site, loop))
            .Where(entry =>
                !isLiftedFinally
                || entry
                    .loop.Ancestors()
                    .Any(outer => outer == entry.site.Node.FirstAncestorOrSelf<FinallyClauseSyntax>())
            )
            .GroupBy(entry => entry.loop, entry => entry.site);
        foreach (var sites in loops.OrderBy(sites => sites.Key.SpanStart))
        {
            var loop = sites.Key;
            method.Loops[loop] = new SourceLoop(sites.First().Statement.Document, loop.Position, Heading(loop));
            if (
                sites.Where(site => site.Span == TestOf(loop)).ToList() is [var test]
                && !loop.SyntaxTree.HasHiddenRegions()
                && prover.Value.BoundOf(loop) is { } bound
                && Heads(test, loop, sites, method)
            )
            {
                var header = method.Segments[test.Segment];
                method.Segments[test.Segment] = header with { LoopBound = Math.Min(bound, header.LoopBound ?? bound) };
            }
        }
    }

    /// <summary>The statement that the PDB gives to the test before each trip, for the loops that may have a bound.</summary>
    private static TextSpan? TestOf(SyntaxNode loop) =>
        loop switch
        {
            ForStatementSyntax { Condition: BinaryExpressionSyntax or ParenthesizedExpressionSyntax } counted => counted
                .Condition
                .Span,
            WhileStatementSyntax { Condition: BinaryExpressionSyntax or ParenthesizedExpressionSyntax } guarded =>
                TextSpan.FromBounds(guarded.WhileKeyword.SpanStart, guarded.CloseParenToken.Span.End),
            CommonForEachStatementSyntax each => each.InKeyword.Span,
            _ => null,
        };

    // The test's segment must be the only way into the body, and every cycle that it heads must be a trip of this loop.
    // It would head an outer loop's cycles if this one never went round and the compiler had merged the two.
    private static bool Heads(Site test, SyntaxNode loop, IEnumerable<Site> sites, MethodSource method)
    {
        var cycle = method.Graph.LoopOf(test.Segment);
        var before = method.Graph.ReachedWithout(test.Segment);
        return cycle.Count > 0
            && !sites.Any(site => !site.IsBrace && site.IsIn(loop.LoopBody!) && before.Contains(site.Segment))
            && method.Sites.Find(site => site.Segment == test.Segment && !site.IsBrace) == test
            && method.Sites.TrueForAll(site => site.IsBrace || !cycle.Contains(site.Segment) || site.IsIn(loop));
    }

    private static string Heading(SyntaxNode loop) =>
        loop is DoStatementSyntax repeated
            ? $"do … while ({repeated.Condition.Text})"
            : loop.SyntaxTree.OneLine(TextSpan.FromBounds(loop.SpanStart, loop.LoopBody!.FullSpan.Start));
}
