using System.Security;
using ProfileScaler.Input;
using ProfileScaler.Profiles.Maps;
using static System.FormattableString;
using static ProfileScaler.Reports.Graphs.ClusterLayout;
using static ProfileScaler.Reports.Graphs.SvgPaths;
using Placed = Microsoft.Msagl.Core.Layout;

namespace ProfileScaler.Reports.Graphs;

/// <summary>Draws a diagram, cluster under cluster. It uses no id and no style sheet, so that one page can hold many.</summary>
internal static class SvgWriter
{
    // Layout time grows much faster than a cluster does.
    public const int MostSegments = 150;
    public const int MostEdges = 250;

    private const int Margin = 12;
    private const int TitleHeight = LineHeight + Margin;

    public static bool CanDraw(Diagram diagram) => !diagram.Clusters.Any(IsTooLarge);

    /// <param name="diagram">What to draw.</param>
    /// <param name="href">Where each segment links to in the page around the picture, by its id.</param>
    public static string Write(Diagram diagram, Func<string, string?>? href = null)
    {
        if (diagram.Clusters.FirstOrDefault(IsTooLarge) is { } large)
        {
            throw new BadInputException(
                Invariant(
                    $"{large.Title} has {Wording.Count(large.Nodes.Length, "segment")} and {Wording.Count(large.Edges.Length, "edge")}, and SVG is limited to {MostSegments} and {MostEdges}. Use --format dot."
                )
            );
        }

        var layouts = diagram.Clusters.Select(cluster => (Cluster: cluster, Layout: Of(cluster))).ToList();
        var width =
            (int)layouts.Max(entry => Math.Max(entry.Layout.Bounds.Width, Width(entry.Cluster.Title))) + (2 * Margin);
        var (body, top) = (new List<string>(), 0);
        foreach (var (cluster, layout) in layouts)
        {
            var height = TitleHeight + (int)layout.Bounds.Height + (2 * Margin);
            body.Add(Invariant($"""<rect y="{top}" width="{width}" height="{height}" fill="#fff" stroke="#999"/>"""));
            body.AddRange(Cluster(cluster, layout, top, href));
            top += height;
        }

        return string.Join(
            '\n',
            [
                Invariant(
                    $"""<svg xmlns="http://www.w3.org/2000/svg" role="{(href is null ? "img" : "group")}" width="{width}" height="{top}" viewBox="0 0 {width} {top}" font-family="monospace" font-size="{FontSize}" fill="#222">"""
                ),
                $"<title>{Escape(diagram.Title)}</title><desc>{Escape(diagram.Description)}</desc>",
                .. body,
                "</svg>\n",
            ]
        );
    }

    private static bool IsTooLarge(DiagramCluster cluster) =>
        cluster.Nodes.Length > MostSegments || cluster.Edges.Length > MostEdges;

    private static IEnumerable<string> Cluster(
        DiagramCluster cluster,
        ClusterLayout layout,
        int top,
        Func<string, string?>? href
    ) =>
        [
            Invariant(
                $"""<text x="{Margin}" y="{top + Margin + FontSize}" font-weight="bold">{Escape(cluster.Title)}</text>"""
            ),
            Invariant(
                $"""<g transform="translate({Margin - X(layout.Bounds.LeftTop)},{top + Margin + TitleHeight - Y(layout.Bounds.LeftTop)})">"""
            ),
            .. cluster.Edges.Zip(layout.Edges, Arrow),
            .. cluster.Nodes.Zip(layout.Nodes, (node, placed) =>
                href?.Invoke(node.SegmentId) is { } target
                    ? $"""<a href="{Escape(target)}">{Box(node, placed)}</a>"""
                    : Box(node, placed)
            ),
            "</g>",
        ];

    private static string Box(DiagramNode node, Placed.Node placed)
    {
        var box = placed.BoundingBox;
        var paint = node.NeverRan
            ? """fill="#fee" stroke="#a11" stroke-width="3" """
            : """fill="#f6f8fa" stroke="#444" """;
        var lines = node.Lines.Select(
            (line, row) =>
                Invariant(
                    $"""<text x="{Padding}" y="{Padding + FontSize + (row * LineHeight)}">{Escape(line)}</text>"""
                )
        );
        return Invariant(
                $"""<g data-segment="{Escape(node.SegmentId)}" transform="translate({X(box.LeftTop)},{Y(box.LeftTop)})">"""
            )
            + Invariant($"""<rect {paint}width="{box.Width:0}" height="{box.Height:0}"/>{string.Concat(lines)}</g>""");
    }

    private static string Arrow(DiagramEdge edge, Placed.Edge placed)
    {
        var stroke = edge.Kind == EdgeKind.Exception ? "stroke=\"#888\" stroke-dasharray=\"5 4\"" : "stroke=\"#222\"";
        var label = edge.Label is { } text
            ? Invariant(
                $"""<text x="{X(placed.Label.Center)}" y="{Y(placed.Label.Center) + (FontSize / 3)}" text-anchor="middle">{Escape(text)}</text>"""
            )
            : "";
        return $"""<path d="{Along(placed.Curve)}" fill="none" {stroke}/><path d="{Arrowhead(placed.Curve.End, placed.EdgeGeometry.TargetArrowhead.TipPosition)}"/>{label}""";
    }

    private static string Escape(string text) => SecurityElement.Escape(text);
}
