using QuikGraph;
using QuikGraph.Algorithms;

namespace ProfileScaler.Flow.Graphs;

/// <summary>Searches of a graph that is given by its successors. None recurses, so none overflows the stack.</summary>
internal static class GraphSearch
{
    /// <summary>
    /// The strongly connected components among some nodes, each before those that it leads to. A component is a largest
    /// set of nodes that can all reach each other. Edges to any other nodes are ignored.
    /// </summary>
    public static List<List<T>> Components<T>(IReadOnlyCollection<T> nodes, Func<T, IEnumerable<T>> successors)
        where T : notnull
    {
        var graph = new AdjacencyGraph<T, SEdge<T>>(allowParallelEdges: true, nodes.Count);
        graph.AddVertexRange(nodes);
        foreach (var node in nodes)
        {
            foreach (var next in successors(node).Where(graph.ContainsVertex))
            {
                graph.AddEdge(new SEdge<T>(node, next));
            }
        }

        // Tarjan's algorithm numbers a component after all that it leads to, so the numbers are reversed.
        var componentNumberOf = new Dictionary<T, int>(nodes.Count);
        var count = graph.StronglyConnectedComponents(componentNumberOf);
        var components = Enumerable.Range(0, count).Select(_ => new List<T>(capacity: 1)).ToList();
        foreach (var node in nodes)
        {
            var position = count - 1 - componentNumberOf[node];
            components[position].Add(node);
        }

        return components;
    }

    /// <summary>The nodes of a graph that has no cycle, each before its successors.</summary>
    public static List<T> TopologicalOrder<T>(IReadOnlyCollection<T> nodes, Func<T, IEnumerable<T>> successors)
        where T : notnull
    {
        // With no cycles, each component is a single node.
        var components = Components(nodes, successors);
        return [.. components.SelectMany(component => component)];
    }

    /// <summary>The starts and all that they lead to, nearest first.</summary>
    public static List<T> Reachable<T>(IEnumerable<T> starts, Func<T, IEnumerable<T>> successors)
    {
        var found = new List<T>();
        var seen = new HashSet<T>();
        void AddUnseen(IEnumerable<T> nodes)
        {
            foreach (var node in nodes)
            {
                var isNew = seen.Add(node);
                if (isNew)
                {
                    found.Add(node);
                }
            }
        }

        // The list is also the queue of this breadth-first search, so it grows while it is read.
        AddUnseen(starts);
        for (var index = 0; index < found.Count; index++)
        {
            AddUnseen(successors(found[index]));
        }

        return found;
    }

    /// <summary>For any node, those of the given nodes that have an edge to it.</summary>
    public static ILookup<int, int> Predecessors(IEnumerable<int> nodes, Func<int, IEnumerable<int>> successors)
    {
        var edges = nodes.SelectMany(successors, (node, next) => new SEdge<int>(node, next));
        return edges.ToLookup(edge => edge.Target, edge => edge.Source);
    }
}
