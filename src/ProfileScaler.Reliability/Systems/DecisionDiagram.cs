namespace ProfileScaler.Reliability.Systems;

/// <summary>
/// Says whether a module fails, as a binary decision diagram. A route starts at the root, asks of one leaf at each node
/// whether it has failed, and ends at <see cref="Works"/> or <see cref="Fails"/>. The leaves that fail on a route to
/// <see cref="Fails"/> are a cutset, and every minimal cutset has such a route. So the shortest is a lightest cutset.
/// </summary>
/// <param name="nodes">The two ends, and then the branches, each after those that it leads to.</param>
internal sealed class DecisionDiagram(DiagramBranch[] nodes)
{
    /// <summary>The node at which a route ends if the module works.</summary>
    public const int Works = 0;

    /// <summary>The node at which a route ends if the module fails.</summary>
    public const int Fails = 1;

    /// <summary>The first node that is not an end.</summary>
    public const int FirstBranch = 2;

    /// <summary>
    /// For each node, the least weight of leaves that must fail to lead from it to <see cref="Fails"/>.
    /// Every search overwrites it; it is a field only to save allocating it each time.
    /// </summary>
    private readonly long[] weightToFail = new long[nodes.Length];

    public int NodeCount => nodes.Length;

    public int Root => nodes.Length - 1;

    public DiagramBranch this[int node] => nodes[node];

    /// <summary>The diagram of just those nodes that a root leads to, numbered afresh in the same order.</summary>
    public static DecisionDiagram ReachableFrom(int root, List<DiagramBranch> allNodes)
    {
        var isReached = new bool[root + 1];
        isReached[root] = true;
        for (var node = root; node >= FirstBranch; node--)
        {
            if (isReached[node])
            {
                isReached[allNodes[node].IfWorking] = true;
                isReached[allNodes[node].IfFailed] = true;
            }
        }

        var newNumberOf = new int[root + 1];
        List<DiagramBranch> kept = [];
        for (var node = 0; node <= root; node++)
        {
            if (node < FirstBranch || isReached[node])
            {
                var (leaf, ifWorking, ifFailed) = allNodes[node];
                newNumberOf[node] = kept.Count;
                kept.Add(new DiagramBranch(leaf, newNumberOf[ifWorking], newNumberOf[ifFailed]));
            }
        }

        return new DecisionDiagram([.. kept]);
    }

    /// <summary>The leaves of a lightest minimal cutset, given the weight of each leaf.</summary>
    public List<int> LightestCutset(long[] weights)
    {
        weightToFail[Works] = long.MaxValue;
        weightToFail[Fails] = 0;
        for (var node = FirstBranch; node < nodes.Length; node++)
        {
            var (leaf, ifWorking, ifFailed) = nodes[node];
            var weightIfWorking = weightToFail[ifWorking];
            var weightIfFailed = Weights.Add(weights[leaf], weightToFail[ifFailed]);
            weightToFail[node] = Math.Min(weightIfWorking, weightIfFailed);
        }

        return FollowLightestRoute();
    }

    /// <summary>A leaf fails only where that is strictly lighter, so the cutset has no member to spare.</summary>
    private List<int> FollowLightestRoute()
    {
        List<int> cutset = [];
        var node = Root;
        while (node >= FirstBranch)
        {
            var (leaf, ifWorking, ifFailed) = nodes[node];
            if (weightToFail[ifWorking] == weightToFail[node])
            {
                node = ifWorking;
            }
            else
            {
                cutset.Add(leaf);
                node = ifFailed;
            }
        }

        return cutset;
    }
}
