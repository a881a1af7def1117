using ProfileScaler.Flow.Calls;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Scaling.Carrying.Pairing;

/// <summary>
/// A rough mark of a statement, by which methods are found that may be versions of each other. One kind is of what it
/// does, and outlasts the renaming of a local. The other is of its tokens, and outlasts the renaming of a member.
/// <see cref="Likeness"/> has the exact comparison.
/// </summary>
/// <param name="IsOfTokens">Which kind it is.</param>
/// <param name="Hash">The hash of the tokens, or the shape of the statement's first part.</param>
/// <param name="Width">With a shape, the statement's length in characters, or 0 if it has several lines.</param>
internal readonly record struct Fingerprint(bool IsOfTokens, uint Hash, int Width)
{
    /// <summary>The mark of what a statement does, which every release's maps can give.</summary>
    public static Fingerprint Of(Statement start)
    {
        var span = start.Span;
        var width = span.Line == span.EndLine ? span.EndColumn - span.Column : 0;
        return new Fingerprint(IsOfTokens: false, start.Shape, width);
    }

    public static IEnumerable<Fingerprint> AllOf(Routine routine)
    {
        var parts = routine.Map.Segments.SelectMany(segment => segment.Statements);
        var starts = parts.Where(part => part.Role == StatementRole.Start).ToList();
        var ofTokens = starts
            .Where(start => start.Tokens != 0)
            .Select(start => new Fingerprint(IsOfTokens: true, start.Tokens, Width: 0));
        return starts.Select(Of).Concat(ofTokens);
    }

    /// <summary>The share of two methods' marks that they have in common, by Dice's coefficient.</summary>
    public static double Similarity(HashSet<Fingerprint> first, HashSet<Fingerprint> second)
    {
        var bothHaveTokens = first.Any(mark => mark.IsOfTokens) && second.Any(mark => mark.IsOfTokens);
        var total = first.Concat(second).Count(mark => bothHaveTokens || !mark.IsOfTokens);
        return total == 0 ? 0 : 2.0 * first.Count(second.Contains) / total;
    }
}
