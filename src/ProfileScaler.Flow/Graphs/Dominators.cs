namespace ProfileScaler.Flow.Graphs;

/// <summary>
/// Finds each node's immediate dominator: the nearest other node that lies on every path to it. That is the nearest
/// common ancestor of its predecessors in the tree of dominators. Cooper, Harvey and Kennedy (2001). The graph must be
/// acyclic, so that one pass is enough.
/// </summary>
internal static class Dominators
{
    /// <summary>The dominator of a root, and of a node that is not in the graph.</summary>
    public const int None = -1;

    /// <summary>The immediate dominator of each node.</summary>
    /// <param name="count">One more than the highest node.</param>
    /// <param name="order">The nodes, each before its successors.</param>
    /// <param name="successors">A node's successors. There may be several roots, if no two lead to one node.</param>
    public static int[] Of(int count, IEnumerable<int> order, Func<int, IEnumerable<int>> successors)
    {
        var dominator = new int[count];
        var depth = new int[count];
        Array.Fill(dominator, None);
        foreach (var node in order)
        {
            // All of this node's predecessors have been visited, so its own dominator is final.
            var isRoot = dominator[node] == None;
            depth[node] = isRoot ? 0 : depth[dominator[node]] + 1;
            foreach (var next in successors(node))
            {
                var isFirstWayIn = dominator[next] == None;
                dominator[next] = isFirstWayIn ? node : CommonAncestor(node, dominator[next], dominator, depth);
            }
        }

        return dominator;
    }

    /// <summary>Climbs the tree of dominators from two nodes, the deeper one first, until they meet.</summary>
    private static int CommonAncestor(int left, int right, int[] dominator, int[] depth)
    {
        while (left != right)
        {
            if (depth[left] > depth[right])
            {
                left = dominator[left];
            }
            else
            {
                right = dominator[right];
            }
        }

        return left;
    }
}
