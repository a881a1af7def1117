using ProfileScaler.Profiles.Maps;
using static System.FormattableString;

namespace ProfileScaler.Reports.Graphs;

/// <summary>Writes a diagram in Graphviz's language, at any size.</summary>
internal static class DotWriter
{
    public static string Write(Diagram diagram) =>
        string.Join(
            '\n',
            [
                $"digraph \"{Escape(diagram.Title)}\" {{",
                "  graph [fontname=\"monospace\", fontsize=11, labeljust=l];",
                "  node [fontname=\"monospace\", fontsize=10, shape=box];",
                "  edge [fontname=\"monospace\", fontsize=10];",
                .. diagram.Clusters.SelectMany(Cluster),
                "}\n",
            ]
        );

    private static IEnumerable<string> Cluster(DiagramCluster cluster, int number) =>
        [
            Invariant($"  subgraph cluster_{number} {{"),
            $"    label=\"{Escape(cluster.Title)}\";",
            .. cluster.Nodes.Select((node, position) => Invariant($"    m{number}_{position} [{Attributes(node)}];")),
            .. cluster.Edges.Select(edge =>
                Invariant($"    m{number}_{edge.From} -> m{number}_{edge.To}{Attributes(edge)};")
            ),
            "  }",
        ];

    private static string Attributes(DiagramNode node) =>
        $"label=\"{string.Concat(node.Lines.Select(line => Escape(line) + @"\l"))}\", tooltip=\"{Escape(node.SegmentId)}\""
        + (node.NeverRan ? ", style=\"filled,bold\", color=\"#aa1111\", fillcolor=\"#ffeeee\"" : "");

    private static string Attributes(DiagramEdge edge) =>
        (edge.Kind == EdgeKind.Exception ? " [style=dashed, color=gray55]" : "")
        + (edge.Label is { } label ? $" [label=\"{Escape(label)}\"]" : "");

    // Graphviz expands entities such as &lt; even in a plain string.
    private static string Escape(string text) =>
        text.Replace(@"\", @"\\", StringComparison.Ordinal)
            .Replace("\"", "\\\"", StringComparison.Ordinal)
            .Replace("&", "&amp;", StringComparison.Ordinal);
}
