using ProfileScaler.Input.Files;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Reports.Graphs;

/// <summary>Makes diagrams of one profile's methods. Segments are named by their index in the method.</summary>
/// <param name="profile">The recording that gives the counts.</param>
/// <param name="sources">The files to quote.</param>
/// <param name="segmentText">Gives more text for a segment's box, which may have several lines.</param>
/// <param name="edgeLabel">Gives a label for the edge from one segment to another.</param>
internal sealed class DiagramBuilder(
    SegmentTable profile,
    SourceExcerpts sources,
    Func<MappedMethod, int, string?>? segmentText = null,
    Func<MappedMethod, int, int, string?>? edgeLabel = null
)
{
    private readonly Dictionary<string, SegmentRow> rowsById = profile.Rows.ToDictionary(row => row.Segment.Id);

    /// <summary>A diagram with a cluster for each of the methods, of which there must be at least one.</summary>
    public Diagram Build(IReadOnlyList<MappedMethod> methods)
    {
        var title = DiagramText.Printable($"Flow graph of {methods[0].Method.Name}");
        var spansAssemblies = methods.DistinctBy(mapped => mapped.Assembly.Name).Count() > 1;

        // False sorts before true, so a method comes before the bodies that the compiler moved out of it.
        var ordered = methods.OrderBy(mapped => mapped.Method.Kind is MethodKind.Nested or MethodKind.StateMachine);
        return new Diagram(title, [.. ordered.Select(mapped => Cluster(mapped, spansAssemblies))]);
    }

    private static string Title(MappedMethod mapped, bool namesAssembly)
    {
        var assembly = namesAssembly ? $"in {mapped.Assembly.Name}" : null;
        string?[] parts = [mapped.NameWithParameters, DescribeKind(mapped.Method), FirstPlace(mapped), assembly];
        return string.Join(", ", parts.Where(part => part is not null));
    }

    private static string? DescribeKind(MethodMap method)
    {
        if (method.Segments.All(segment => segment.Length == 0))
        {
            return "compiler's code";
        }

        return method.Kind switch
        {
            MethodKind.Nested => "lambda or local function",
            MethodKind.StateMachine => "async or iterator body",
            _ => null,
        };
    }

    /// <summary>The file and line of the method's first statement, or null if it has none.</summary>
    private static string? FirstPlace(MappedMethod mapped)
    {
        var statements = mapped.Method.Segments.SelectMany(segment => segment.Statements);
        var first = statements.FirstOrDefault(statement => statement.IsCode);
        if (first is null)
        {
            return null;
        }

        var fileName = Paths.FileName(mapped.Assembly.Documents[first.Document].Path);
        return FormattableString.Invariant($"{fileName}:{first.Span.Line}");
    }

    private DiagramCluster Cluster(MappedMethod mapped, bool namesAssembly)
    {
        var title = DiagramText.Printable(Title(mapped, namesAssembly));
        var shownSegments = SourceFlow.Segments(mapped.Method);
        ImmutableArray<DiagramNode> nodes = [.. shownSegments.Select(index => Node(mapped, index))];
        return new DiagramCluster(title, nodes, [.. Edges(mapped, shownSegments)]);
    }

    private DiagramNode Node(MappedMethod mapped, int index)
    {
        var row = rowsById[mapped.Assembly.SegmentId(mapped.Method, index)];
        var lines = SegmentCaption.Lines(mapped, index, row, sources);
        var moreText = segmentText?.Invoke(mapped, index);
        if (moreText is not null)
        {
            lines.AddRange(moreText.Split('\n'));
        }

        var id = DiagramText.Printable(row.Segment.Id);
        return new DiagramNode(id, [.. lines.Select(DiagramText.Printable)], NeverRan: !row.Ran);
    }

    private IEnumerable<DiagramEdge> Edges(MappedMethod mapped, List<int> shownSegments)
    {
        // Some segments are not shown, so a node's position in the cluster can differ from its segment's index.
        var positionOf = shownSegments.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        foreach (var from in shownSegments)
        {
            foreach (var edge in SourceFlow.Edges(mapped.Method.Segments[from]))
            {
                if (positionOf.TryGetValue(edge.Target, out var targetPosition))
                {
                    var label = Label(mapped, from, edge);
                    yield return new DiagramEdge(positionOf[from], targetPosition, edge.Kind, label);
                }
            }
        }
    }

    private string? Label(MappedMethod mapped, int from, Edge edge)
    {
        // An exception edge can join the same two segments as a normal edge, whose label it must not take.
        if (edge.Kind == EdgeKind.Exception)
        {
            return null;
        }

        var label = edgeLabel?.Invoke(mapped, from, edge.Target);
        if (label is not null)
        {
            return DiagramText.Printable(label);
        }

        return edge.Kind == EdgeKind.Resume ? "resumes" : null;
    }
}
