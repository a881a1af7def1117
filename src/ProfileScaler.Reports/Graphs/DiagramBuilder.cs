using ProfileScaler.Input.Files;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Reports.Graphs;

/// <summary>Makes diagrams of one profile's methods. Segments are named by their index in the method.</summary>
/// <param name="profile">The recording that gives the counts.</param>
/// <param name="sources">The files to quote.</param>
/// <param name="segmentText">More text for a segment's box, which may have several lines.</param>
/// <param name="edgeLabel">A label for the edge from one segment to another. Exception edges get none, since one can run beside a normal edge.</param>
internal sealed class DiagramBuilder(
    SegmentTable profile,
    SourceExcerpts sources,
    Func<MappedMethod, int, string?>? segmentText = null,
    Func<MappedMethod, int, int, string?>? edgeLabel = null
)
{
    private readonly Dictionary<string, SegmentRow> rows = profile.Rows.ToDictionary(row => row.Segment.Id);

    /// <summary>A cluster for each of the methods, of which there is at least one.</summary>
    public Diagram Build(IReadOnlyList<MappedMethod> methods)
    {
        var namesAssemblies = methods.DistinctBy(found => found.Assembly.Name).Count() > 1;
        return new Diagram(
            DiagramText.Printable($"Flow graph of {methods[0].Method.Name}"),
            [
                .. methods
                    .OrderBy(found => found.Method.Kind is MethodKind.Nested or MethodKind.StateMachine)
                    .Select(found => Cluster(found, namesAssemblies)),
            ]
        );
    }

    private static string Title(MappedMethod found, bool namesAssembly)
    {
        var kind = found.Method.Kind switch
        {
            _ when found.Method.Segments.All(segment => segment.Length == 0) => "compiler's code",
            MethodKind.Nested => "lambda or local function",
            MethodKind.StateMachine => "async or iterator body",
            _ => null,
        };
        var place = found
            .Method.Segments.SelectMany(segment => segment.Statements)
            .FirstOrDefault(statement => statement.IsCode)
            is { } first
            ? FormattableString.Invariant(
                $"{Paths.FileName(found.Assembly.Documents[first.Document].Path)}:{first.Span.Line}"
            )
            : null;
        return string.Join(
            ", ",
            new[]
            {
                found.NameWithParameters,
                kind,
                place,
                namesAssembly ? $"in {found.Assembly.Name}" : null,
            }.OfType<string>()
        );
    }

    private DiagramCluster Cluster(MappedMethod found, bool namesAssembly)
    {
        var shown = SourceFlow.Segments(found.Method);
        var positions = shown.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var edges = shown.SelectMany(
            from => SourceFlow.Edges(found.Method.Segments[from]).Where(edge => positions.ContainsKey(edge.Target)),
            (from, edge) =>
                new DiagramEdge(positions[from], positions[edge.Target], edge.Kind, Label(found, from, edge))
        );
        return new DiagramCluster(
            DiagramText.Printable(Title(found, namesAssembly)),
            [.. shown.Select(index => Node(found, index))],
            [.. edges]
        );
    }

    private DiagramNode Node(MappedMethod found, int index)
    {
        var row = rows[found.Assembly.SegmentId(found.Method, index)];
        var lines = SegmentCaption
            .Lines(found, index, row, sources)
            .Concat(segmentText?.Invoke(found, index)?.Split('\n') ?? []);
        return new DiagramNode(
            DiagramText.Printable(row.Segment.Id),
            [.. lines.Select(DiagramText.Printable)],
            !row.Ran
        );
    }

    private string? Label(MappedMethod found, int from, Edge edge) =>
        edge.Kind == EdgeKind.Exception ? null
        : edgeLabel?.Invoke(found, from, edge.Target) is { } label ? DiagramText.Printable(label)
        : edge.Kind == EdgeKind.Resume ? "resumes"
        : null;
}
