using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Source.Lengths;

/// <summary>Computes L(j): each executable line weighs 1, divided equally among the segments that have code on it.</summary>
internal static class SegmentLengths
{
    /// <param name="map">A map whose statements have no lengths yet.</param>
    /// <param name="measure">Finds the code lines of one document's statements.</param>
    public static AssemblyMap Assign(
        AssemblyMap map,
        Func<int, IReadOnlyCollection<SourceSpan>, Dictionary<SourceSpan, CodeLines>> measure
    )
    {
        var measured = map
            .Methods.SelectMany(method => method.Segments)
            .SelectMany(segment => segment.Statements)
            .Where(statement => statement.Role != StatementRole.Plumbing)
            .GroupBy(statement => statement.Document, statement => statement.Span)
            .ToDictionary(document => document.Key, document => measure(document.Key, document.ToHashSet()));

        Statement Settle(Statement statement) =>
            (
                statement.Role,
                statement.Role == StatementRole.Plumbing ? null : measured[statement.Document][statement.Span].IsBrace
            ) switch
            {
                (StatementRole.Brace, false) => statement with { Role = StatementRole.Start },
                (_, true) => statement with { Role = StatementRole.Brace },
                _ => statement,
            };

        IEnumerable<(int Document, int Line)> LinesOf(Segment segment) =>
            segment
                .Statements.Where(statement => statement.IsCode)
                .SelectMany(
                    statement => measured[statement.Document][statement.Span].Lines,
                    (statement, line) => (statement.Document, line)
                )
                .Distinct();

        map = map.WithSegments(segment =>
            segment with
            {
                Statements = ImmutableArray.CreateRange(segment.Statements, Settle),
            }
        );
        var sharers = map
            .Methods.SelectMany(method => method.Segments)
            .SelectMany(LinesOf)
            .CountBy(line => line)
            .ToDictionary();
        return map.WithSegments(segment =>
            segment with
            {
                Length = segment.Length + LinesOf(segment).Sum(line => 1.0 / sharers[line]),
            }
        );
    }

    private static AssemblyMap WithSegments(this AssemblyMap map, Func<Segment, Segment> change) =>
        map with
        {
            Methods =
            [
                .. map.Methods.Select(method =>
                    method with
                    {
                        Segments = ImmutableArray.CreateRange(method.Segments, change),
                    }
                ),
            ],
        };
}
