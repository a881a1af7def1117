using System.Security;
using ProfileScaler.Input;
using ProfileScaler.Profiles.Maps;
using static System.FormattableString;
using static ProfileScaler.Reports.Graphs.ClusterLayout;
using Placed = Microsoft.Msagl.Core.Layout;

namespace ProfileScaler.Reports.Graphs;

/// <summary>
/// Draws a diagram as SVG, with its clusters one under another. It uses no id and no style sheet, so that one page can
/// hold many pictures.
/// </summary>
internal static class SvgWriter
{
    // A cluster's size is limited, because the time to lay it out grows much faster than its size does.
    public const int MostSegments = 150;
    public const int MostEdges = 250;

    private const int Margin = 12;
    private const int TitleHeight = LineHeight + Margin;

    /// <summary>SVG places text by its baseline, which lies about this far below the middle of the letters.</summary>
    private const int BaselineBelowCentre = FontSize / 3;

    public static bool CanDraw(Diagram diagram) => !diagram.Clusters.Any(IsTooLarge);

    /// <param name="diagram">What to draw.</param>
    /// <param name="href">Where each segment links to in the page around the picture, by its id.</param>
    /// <exception cref="BadInputException">A cluster is too large to lay out.</exception>
    public static string Write(Diagram diagram, Func<string, string?>? href = null)
    {
        RequireDrawable(diagram);
        var layouts = diagram.Clusters.Select(ClusterLayout.Of).ToList();
        var widestGraph = layouts.Max(layout => layout.Bounds.Width);
        var widestTitle = diagram.Clusters.Max(cluster => TextWidth(cluster.Title));
        var width = (int)Math.Max(widestGraph, widestTitle) + (2 * Margin);

        List<string> body = [];
        var top = 0;
        foreach (var (cluster, layout) in diagram.Clusters.Zip(layouts))
        {
            var height = TitleHeight + (int)layout.Bounds.Height + (2 * Margin);
            body.Add(Invariant($"""<rect y="{top}" width="{width}" height="{height}" fill="#fff" stroke="#999"/>"""));
            body.Add(Heading(cluster, top));
            body.AddRange(Graph(cluster, layout, top, href));
            top += height;
        }

        var opening = OpeningTag(width, height: top, hasLinks: href is not null);
        var description = $"<title>{Escape(diagram.Title)}</title><desc>{Escape(diagram.Description)}</desc>";
        return string.Join('\n', [opening, description, .. body, "</svg>\n"]);
    }

    private static bool IsTooLarge(DiagramCluster cluster) =>
        cluster.Nodes.Length > MostSegments || cluster.Edges.Length > MostEdges;

    private static void RequireDrawable(Diagram diagram)
    {
        var tooLarge = diagram.Clusters.FirstOrDefault(IsTooLarge);
        if (tooLarge is null)
        {
            return;
        }

        var segments = Wording.Count(tooLarge.Nodes.Length, "segment");
        var edges = Wording.Count(tooLarge.Edges.Length, "edge");
        throw new BadInputException(
            $"{tooLarge.Title} has {segments} and {edges}, "
                + Invariant($"and SVG is limited to {MostSegments} and {MostEdges}. Use --format dot.")
        );
    }

    private static string OpeningTag(int width, int height, bool hasLinks)
    {
        // A screen reader treats an image as one thing, and would not offer the links inside it.
        var role = hasLinks ? "group" : "img";
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"{role}\" "
            + Invariant($"width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" ")
            + Invariant($"font-family=\"monospace\" font-size=\"{FontSize}\" fill=\"#222\">");
    }

    private static string Heading(DiagramCluster cluster, int top)
    {
        var baseline = top + Margin + FontSize;
        return Invariant($"""<text x="{Margin}" y="{baseline}" font-weight="bold">{Escape(cluster.Title)}</text>""");
    }

    /// <summary>A cluster's arrows and boxes, shifted so that their top left corner lies under the heading.</summary>
    private static IEnumerable<string> Graph(
        DiagramCluster cluster,
        ClusterLayout layout,
        int top,
        Func<string, string?>? href
    )
    {
        var shiftX = Margin - SvgPaths.X(layout.Bounds.LeftTop);
        var shiftY = top + Margin + TitleHeight - SvgPaths.Y(layout.Bounds.LeftTop);
        yield return Invariant($"""<g transform="translate({shiftX},{shiftY})">""");
        foreach (var (edge, placed) in cluster.Edges.Zip(layout.Edges))
        {
            yield return Arrow(edge, placed);
        }

        foreach (var (node, placed) in cluster.Nodes.Zip(layout.Nodes))
        {
            var box = Box(node, placed);
            var target = href?.Invoke(node.SegmentId);
            yield return target is null ? box : $"""<a href="{Escape(target)}">{box}</a>""";
        }

        yield return "</g>";
    }

    private static string Box(DiagramNode node, Placed.Node placed)
    {
        var bounds = placed.BoundingBox;
        var paint = node.NeverRan
            ? "fill=\"#fee\" stroke=\"#a11\" stroke-width=\"3\""
            : "fill=\"#f6f8fa\" stroke=\"#444\"";
        var rectangle = Invariant($"""<rect {paint} width="{bounds.Width:0}" height="{bounds.Height:0}"/>""");
        var text = string.Concat(node.Lines.Select(LineInBox));
        var shift = Invariant($"translate({SvgPaths.X(bounds.LeftTop)},{SvgPaths.Y(bounds.LeftTop)})");
        return $"""<g data-segment="{Escape(node.SegmentId)}" transform="{shift}">{rectangle}{text}</g>""";
    }

    private static string LineInBox(string line, int index)
    {
        var baseline = Padding + FontSize + (index * LineHeight);
        return Invariant($"""<text x="{Padding}" y="{baseline}">{Escape(line)}</text>""");
    }

    private static string Arrow(DiagramEdge edge, Placed.Edge placed)
    {
        var stroke = edge.Kind == EdgeKind.Exception ? "stroke=\"#888\" stroke-dasharray=\"5 4\"" : "stroke=\"#222\"";
        var shaft = SvgPaths.Along(placed.Curve);
        var head = SvgPaths.Arrowhead(placed.Curve.End, placed.EdgeGeometry.TargetArrowhead.TipPosition);
        var label = edge.Label is null ? "" : ArrowLabel(edge.Label, placed.Label);
        return $"""<path d="{shaft}" fill="none" {stroke}/><path d="{head}"/>{label}""";
    }

    private static string ArrowLabel(string text, Placed.Label placed)
    {
        var x = SvgPaths.X(placed.Center);
        var baseline = SvgPaths.Y(placed.Center) + BaselineBelowCentre;
        return Invariant($"""<text x="{x}" y="{baseline}" text-anchor="middle">{Escape(text)}</text>""");
    }

    private static string Escape(string text) => SecurityElement.Escape(text);
}
