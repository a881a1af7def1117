using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.Layered;

namespace ProfileScaler.Reports.Graphs;

/// <summary>Where a cluster's nodes and edges go, in the cluster's order. Units are pixels, and y grows upwards.</summary>
internal sealed record ClusterLayout(Rectangle Bounds, ImmutableArray<Node> Nodes, ImmutableArray<Edge> Edges)
{
    public const int FontSize = 12;
    public const int LineHeight = 15;
    public const int Padding = 6;
    public const int ArrowLength = 8;

    private const double ColumnWidth = 0.61 * FontSize;

    public static double Width(string text) => Math.Ceiling(DiagramText.Columns(text) * ColumnWidth);

    public static ClusterLayout Of(DiagramCluster cluster)
    {
        ImmutableArray<Node> nodes = [.. cluster.Nodes.Select(Box)];
        ImmutableArray<Edge> edges = [.. cluster.Edges.Select(edge => Arrow(nodes[edge.From], nodes[edge.To], edge))];
        var graph = new GeometryGraph();
        nodes.ToList().ForEach(graph.Nodes.Add);
        edges.ToList().ForEach(graph.Edges.Add);
        new LayeredLayout(graph, new SugiyamaLayoutSettings { NodeSeparation = 20, LayerSeparation = 28 }).Run();
        graph.UpdateBoundingBox();
        return new ClusterLayout(graph.BoundingBox, nodes, edges);
    }

    private static Node Box(DiagramNode node) =>
        new(
            CurveFactory.CreateRectangle(
                node.Lines.Max(Width) + (2 * Padding),
                (node.Lines.Length * LineHeight) + (2 * Padding),
                default
            )
        );

    private static Edge Arrow(Node from, Node to, DiagramEdge edge)
    {
        var arrow = new Edge(from, to);
        arrow.EdgeGeometry.TargetArrowhead = new Arrowhead { Length = ArrowLength };
        if (edge.Label is { } label)
        {
            arrow.Label = new Label(Width(label) + Padding, LineHeight, arrow);
        }

        return arrow;
    }
}
