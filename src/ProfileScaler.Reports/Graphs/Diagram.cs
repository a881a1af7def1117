using ProfileScaler.Input;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Reports.Graphs;

/// <summary>
/// What a flow graph shows, in no format yet. Every text is one printable line, which a writer still has to escape.
/// </summary>
internal sealed record Diagram(string Title, ImmutableArray<DiagramCluster> Clusters)
{
    /// <summary>A sentence on each cluster, for a reader who cannot see the picture.</summary>
    public string Description => string.Join(' ', Clusters.Select(Describe));

    private static string Describe(DiagramCluster cluster)
    {
        var segments = Wording.Count(cluster.Nodes.Length, "segment");
        var neverRan = Numbers.Count(cluster.Nodes.Count(node => node.NeverRan));
        return $"{cluster.Title}: {segments}, of which {neverRan} never ran.";
    }
}

/// <summary>The part of a diagram that shows one compiled method. The method is entered at the first node.</summary>
internal sealed record DiagramCluster(
    string Title,
    ImmutableArray<DiagramNode> Nodes,
    ImmutableArray<DiagramEdge> Edges
);

/// <summary>One segment, with the lines of text in its box.</summary>
internal sealed record DiagramNode(string SegmentId, ImmutableArray<string> Lines, bool NeverRan);

/// <summary>An arrow between two nodes of a cluster, by their positions in it.</summary>
internal sealed record DiagramEdge(int From, int To, EdgeKind Kind, string? Label);
