using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Matching;

/// <summary>Finds, in one build, the segments that ran the same source as a segment of another build.</summary>
internal sealed class SourceIndex
{
    private readonly AssemblyCounts build;
    private readonly ILookup<(string Name, string? Parameters), (MethodMap Method, int First)> families;

    public SourceIndex(AssemblyCounts build)
    {
        this.build = build;
        families = build
            .Methods()
            .ToLookup(
                entry => (entry.Method.Name, entry.Method.Parameters),
                entry => (entry.Method, entry.Counts.Offset)
            );
    }

    /// <summary>
    /// For each segment of a method, the counters here whose sum is its executions, or at worst less.
    /// It is null if the method's source is not the same here, or cannot be shown to be.
    /// </summary>
    public int[][]? Match(AssemblyMap assembly, MethodMap method)
    {
        var pieces = families[(method.Name, method.Parameters)]
            .Where(relative => (relative.Method.Kind == MethodKind.Nested) == (method.Kind == MethodKind.Nested))
            .SelectMany(relative =>
                relative.Method.Segments.SelectMany(
                    (segment, index) =>
                        segment
                            .Statements.Where(statement => statement.IsCode)
                            .SelectMany(
                                statement => Places(build.Map, statement),
                                (statement, place) => new Piece(place, statement, relative.First + index)
                            )
                )
            )
            .ToLookup(piece => piece.Place.Anchor);
        var atPlace = pieces.SelectMany(group => group).ToLookup(piece => piece.Place);
        Place? Locate(Statement statement) =>
            Places(assembly, statement).FirstOrDefault(place => pieces.Contains(place.Anchor));

        var code = method
            .Segments.Select(segment =>
                segment
                    .Statements.Where(statement => statement.IsCode)
                    .Select(statement => (Statement: statement, Place: Locate(statement)))
                    .ToList()
            )
            .ToList();
        if (
            code.TrueForAll(segment => segment.Count == 0)
            || code.Exists(segment => segment.Exists(part => part.Place is null))
        )
        {
            return null;
        }

        return [.. code.Zip(method.Segments, (parts, segment) =>
            {
                // A statement's start is found exactly. Anything else is a guess on the safe side, to be used only for want of one.
                var starts = parts
                    .Where(part => part.Statement.Role == StatementRole.Start)
                    .Select(part =>
                        (
                            part,
                            Counters: Counters(
                                atPlace[part.Place!].Where(piece => piece.Statement.Role == StatementRole.Start)
                            )
                        )
                    )
                    .ToList();
                var guesses = starts.Exists(start => start.Counters.Length > 0)
                    ? starts
                        .Where(start => start.Counters.Length == 0 && start.part.Statement.Shape != 0)
                        .Select(start => start.part)
                    : parts;
                return starts
                    .Select(start => start.Counters)
                    .Where(counters => counters.Length > 0)
                    .Concat(
                        guesses.Select(part =>
                            Guess(
                                part.Statement,
                                part.Place!,
                                [.. pieces[part.Place!.Anchor]],
                                branches: segment.Edges.Count(edge => edge.Kind == EdgeKind.Normal) > 1
                            )
                        )
                    )
                    .MinBy(counters => counters.Sum(counter => build.Counts[counter]))
                    ?? [];
            })];
    }

    private static int[] Counters(IEnumerable<Piece> pieces) => [.. pieces.Select(piece => piece.Counter).Distinct()];

    /// <summary>The least run of the pieces that a part of a statement could be.</summary>
    private int[] Guess(Statement statement, Place place, List<Piece> pieces, bool branches)
    {
        var related = pieces.FindAll(piece =>
            piece.Place.Span.Contains(place.Span) || place.Span.Contains(piece.Place.Span)
        );
        var alike = related.FindAll(piece =>
            piece.Statement.Shape == statement.Shape
            && (piece.Place != place || piece.Statement.Role != StatementRole.Start)
        );

        // A test that one build hides, as Debug does those of a switch expression, ran at least as often as the arms that it led to.
        // A bare jump can vanish in Release. Other code that has no counterpart, as under #if, was not tested.
        var candidates =
            alike.Count > 0 ? alike
            : branches ? related.FindAll(piece => build.Counts[piece.Counter] > 0)
            : related.Count == 0 && statement.Shape == 0 ? pieces
            : related;
        return candidates.MinBy(piece => build.Counts[piece.Counter]) is { } least ? [least.Counter] : [];
    }

    /// <summary>Where a statement is within its file, and within its declaration.</summary>
    private static IEnumerable<Place> Places(AssemblyMap map, Statement statement)
    {
        var (document, span) = (map.Documents[statement.Document], statement.Span);
        if (document.Checksum is { } checksum)
        {
            yield return new Place(checksum, span);
        }

        if (document.MemberAround(span) is { Span: var start } member)
        {
            int Column(int line, int column) => line == start.Line ? column - start.Column : column;
            yield return new Place(
                member.Hash,
                new SourceSpan(
                    span.Line - start.Line,
                    Column(span.Line, span.Column),
                    span.EndLine - start.Line,
                    Column(span.EndLine, span.EndColumn)
                )
            );
        }
    }

    /// <summary>A span within the text that has a given hash.</summary>
    private sealed record Place(string Anchor, SourceSpan Span);

    private sealed record Piece(Place Place, Statement Statement, int Counter);
}
