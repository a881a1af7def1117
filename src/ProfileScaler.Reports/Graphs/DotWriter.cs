using ProfileScaler.Profiles.Maps;
using static System.FormattableString;

namespace ProfileScaler.Reports.Graphs;

/// <summary>Writes a diagram of any size in DOT, the language of Graphviz.</summary>
internal static class DotWriter
{
    /// <summary>In a DOT label, this ends a line and aligns it to the left.</summary>
    private const string EndOfLeftAlignedLine = @"\l";

    public static string Write(Diagram diagram)
    {
        List<string> lines =
        [
            $"digraph \"{Escape(diagram.Title)}\" {{",
            "  graph [fontname=\"monospace\", fontsize=11, labeljust=l];",
            "  node [fontname=\"monospace\", fontsize=10, shape=box];",
            "  edge [fontname=\"monospace\", fontsize=10];",
        ];
        foreach (var (number, cluster) in diagram.Clusters.Index())
        {
            lines.AddRange(ClusterLines(cluster, number));
        }

        lines.Add("}\n");
        return string.Join('\n', lines);
    }

    private static IEnumerable<string> ClusterLines(DiagramCluster cluster, int number)
    {
        string NodeName(int position) => Invariant($"m{number}_{position}");

        yield return Invariant($"  subgraph cluster_{number} {{");
        yield return $"    label=\"{Escape(cluster.Title)}\";";
        foreach (var (position, node) in cluster.Nodes.Index())
        {
            yield return $"    {NodeName(position)} [{Attributes(node)}];";
        }

        foreach (var edge in cluster.Edges)
        {
            yield return $"    {NodeName(edge.From)} -> {NodeName(edge.To)}{Attributes(edge)};";
        }

        yield return "  }";
    }

    private static string Attributes(DiagramNode node)
    {
        var label = string.Concat(node.Lines.Select(line => Escape(line) + EndOfLeftAlignedLine));
        var highlight = node.NeverRan ? ", style=\"filled,bold\", color=\"#aa1111\", fillcolor=\"#ffeeee\"" : "";
        return $"label=\"{label}\", tooltip=\"{Escape(node.SegmentId)}\"{highlight}";
    }

    private static string Attributes(DiagramEdge edge)
    {
        var style = edge.Kind == EdgeKind.Exception ? " [style=dashed, color=gray55]" : "";
        var label = edge.Label is null ? "" : $" [label=\"{Escape(edge.Label)}\"]";
        return style + label;
    }

    // An ampersand is escaped too, because Graphviz expands entities such as &lt; even in a plain string.
    private static string Escape(string text) =>
        text.Replace(@"\", @"\\", StringComparison.Ordinal)
            .Replace("\"", "\\\"", StringComparison.Ordinal)
            .Replace("&", "&amp;", StringComparison.Ordinal);
}
