using QuikGraph;
using QuikGraph.Algorithms;

namespace ProfileScaler.Flow.Graphs;

/// <summary>Searches of a graph that is given by its successors. None recurses, so no size overflows the stack.</summary>
internal static class GraphSearch
{
    /// <summary>The strongly connected components among some nodes, each before those that it leads to.</summary>
    public static List<List<T>> Components<T>(IReadOnlyCollection<T> nodes, Func<T, IEnumerable<T>> successors)
        where T : notnull
    {
        var graph = new AdjacencyGraph<T, SEdge<T>>(allowParallelEdges: true, nodes.Count);
        graph.AddVertexRange(nodes);
        graph.AddEdgeRange(
            nodes.SelectMany(
                node => successors(node).Where(graph.ContainsVertex),
                (node, next) => new SEdge<T>(node, next)
            )
        );

        // Tarjan's algorithm numbers a component after all that it leads to.
        var numbers = new Dictionary<T, int>(nodes.Count);
        var count = graph.StronglyConnectedComponents(numbers);
        var components = Enumerable.Range(0, count).Select(_ => new List<T>(1)).ToList();
        foreach (var node in nodes)
        {
            components[count - 1 - numbers[node]].Add(node);
        }

        return components;
    }

    /// <summary>The starts and all that they lead to, nearest first.</summary>
    public static List<T> Reachable<T>(IEnumerable<T> starts, Func<T, IEnumerable<T>> successors)
    {
        var seen = new HashSet<T>();
        var found = starts.Where(seen.Add).ToList();
        for (var next = 0; next < found.Count; next++)
        {
            found.AddRange(successors(found[next]).Where(seen.Add));
        }

        return found;
    }
}
