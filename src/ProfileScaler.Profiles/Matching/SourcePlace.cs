using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Matching;

/// <summary>
/// Where a statement lies within a text that is known by its hash: a whole source file, or one declaration in it.
/// Two builds that give the same place mean the same characters of the same text.
/// </summary>
/// <param name="TextHash">The checksum of the file, or the hash of the declaration.</param>
/// <param name="Span">The statement's position, measured from the start of that text.</param>
internal sealed record SourcePlace(string TextHash, SourceSpan Span)
{
    /// <summary>
    /// A statement's place in its file, and then its place in its declaration, as far as each is known.
    /// The second stays the same when other parts of the file are edited.
    /// </summary>
    public static IEnumerable<SourcePlace> AllOf(AssemblyMap map, Statement statement)
    {
        var document = map.Documents[statement.Document];
        if (document.Checksum is not null)
        {
            yield return new SourcePlace(document.Checksum, statement.Span);
        }

        var declaration = document.MemberAround(statement.Span);
        if (declaration is not null)
        {
            yield return new SourcePlace(declaration.Hash, RelativeTo(declaration.Span, statement.Span));
        }
    }

    /// <summary>Whether one lies within the other, as the arm of a switch expression does in its statement.</summary>
    public bool Overlaps(SourcePlace other) =>
        TextHash == other.TextHash && (Span.Contains(other.Span) || other.Span.Contains(Span));

    private static SourceSpan RelativeTo(SourceSpan declaration, SourceSpan span)
    {
        // Only on the declaration's first line do columns depend on text that is outside it.
        int RelativeColumn(int line, int column) => line == declaration.Line ? column - declaration.Column : column;

        return new SourceSpan(
            span.Line - declaration.Line,
            RelativeColumn(span.Line, span.Column),
            span.EndLine - declaration.Line,
            RelativeColumn(span.EndLine, span.EndColumn)
        );
    }
}
