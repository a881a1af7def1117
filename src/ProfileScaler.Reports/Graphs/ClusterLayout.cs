using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.Layered;

namespace ProfileScaler.Reports.Graphs;

/// <summary>
/// Where the boxes and arrows of one method's flow graph go, as the MSAGL library lays them out in layers. Nodes and
/// edges are in the same order as in the <see cref="DiagramCluster"/>. Units are pixels, and y grows upwards.
/// </summary>
internal sealed record ClusterLayout(Rectangle Bounds, ImmutableArray<Node> Nodes, ImmutableArray<Edge> Edges)
{
    public const int FontSize = 12;
    public const int LineHeight = 15;
    public const int Padding = 6;

    private const int ArrowheadLength = 8;
    private const int GapBetweenNodes = 20;
    private const int GapBetweenLayers = 28;

    /// <summary>The viewer chooses the monospaced font, so this is an estimate of one character's width.</summary>
    private const double ColumnWidth = 0.61 * FontSize;

    public static double TextWidth(string text) => Math.Ceiling(DiagramText.Columns(text) * ColumnWidth);

    public static ClusterLayout Of(DiagramCluster cluster)
    {
        ImmutableArray<Node> nodes = [.. cluster.Nodes.Select(Box)];
        ImmutableArray<Edge> edges = [.. cluster.Edges.Select(edge => Arrow(nodes[edge.From], nodes[edge.To], edge))];
        var graph = new GeometryGraph();
        foreach (var node in nodes)
        {
            graph.Nodes.Add(node);
        }

        foreach (var edge in edges)
        {
            graph.Edges.Add(edge);
        }

        // Running the layout gives the nodes and edges their positions.
        var settings = new SugiyamaLayoutSettings
        {
            NodeSeparation = GapBetweenNodes,
            LayerSeparation = GapBetweenLayers,
        };
        new LayeredLayout(graph, settings).Run();
        graph.UpdateBoundingBox();
        return new ClusterLayout(graph.BoundingBox, nodes, edges);
    }

    private static Node Box(DiagramNode node)
    {
        var width = node.Lines.Max(TextWidth) + (2 * Padding);
        var height = (node.Lines.Length * LineHeight) + (2 * Padding);
        return new Node(CurveFactory.CreateRectangle(width, height, new Point(0, 0)));
    }

    private static Edge Arrow(Node from, Node to, DiagramEdge edge)
    {
        var arrow = new Edge(from, to);
        arrow.EdgeGeometry.TargetArrowhead = new Arrowhead { Length = ArrowheadLength };
        if (edge.Label is not null)
        {
            arrow.Label = new Label(TextWidth(edge.Label) + Padding, LineHeight, arrow);
        }

        return arrow;
    }
}
