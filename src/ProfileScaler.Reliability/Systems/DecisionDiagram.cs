using System.Numerics;

namespace ProfileScaler.Reliability.Systems;

internal readonly record struct DiagramBranch(int Leaf, int IfWorking, int IfFailed);

/// <summary>A module's structure function. Each node comes after its children, and the last is the root.</summary>
internal sealed class DecisionDiagram(DiagramBranch[] nodes)
{
    public const int Works = 0;
    public const int Fails = 1;

    private readonly long[] distance = new long[nodes.Length];

    public static DecisionDiagram Reachable(List<DiagramBranch> all, int root)
    {
        var isReached = new bool[root + 1];
        isReached[root] = true;
        for (var node = root; node > Fails; node--)
        {
            if (isReached[node])
            {
                isReached[all[node].IfWorking] = isReached[all[node].IfFailed] = true;
            }
        }

        var renamed = new int[root + 1];
        List<DiagramBranch> kept = [];
        foreach (var node in Enumerable.Range(0, root + 1).Where(node => node <= Fails || isReached[node]))
        {
            renamed[node] = kept.Count;
            kept.Add(new(all[node].Leaf, renamed[all[node].IfWorking], renamed[all[node].IfFailed]));
        }

        return new([.. kept]);
    }

    /// <summary>The leaves of a lightest cutset. A leaf fails only where that is strictly lighter, so the cutset is minimal.</summary>
    public List<int> LightestCutset(long[] weights)
    {
        (distance[Works], distance[Fails]) = (long.MaxValue, 0);
        for (var node = Fails + 1; node < nodes.Length; node++)
        {
            var (leaf, ifWorking, ifFailed) = nodes[node];
            distance[node] = Math.Min(distance[ifWorking], Weights.Add(weights[leaf], distance[ifFailed]));
        }

        List<int> cutset = [];
        for (var node = nodes.Length - 1; node > Fails; )
        {
            var (leaf, ifWorking, ifFailed) = nodes[node];
            node = distance[ifWorking] == distance[node] ? ifWorking : ifFailed;
            if (node == ifFailed)
            {
                cutset.Add(leaf);
            }
        }

        return cutset;
    }

    /// <summary>Counts the shortest success paths, when each leaf stands for <paramref name="ways"/> paths of <paramref name="lengths"/> components.</summary>
    public (List<int> One, BigInteger Count, BigInteger[] Through) ShortestPaths(long[] lengths, BigInteger[] ways)
    {
        var (below, above) = (new BigInteger[nodes.Length], new BigInteger[nodes.Length]);
        (distance[Works], distance[Fails], below[Works], above[^1]) = (0, long.MaxValue, 1, 1);
        bool Uses(int node) => lengths[nodes[node].Leaf] + distance[nodes[node].IfWorking] == distance[node];
        bool Skips(int node) => distance[nodes[node].IfFailed] == distance[node];
        for (var node = Fails + 1; node < nodes.Length; node++)
        {
            var (leaf, ifWorking, ifFailed) = nodes[node];
            distance[node] = Math.Min(distance[ifFailed], lengths[leaf] + distance[ifWorking]);
            below[node] = (Uses(node) ? ways[leaf] * below[ifWorking] : 0) + (Skips(node) ? below[ifFailed] : 0);
        }

        var through = new BigInteger[lengths.Length];
        for (var node = nodes.Length - 1; node > Fails; node--)
        {
            var (leaf, ifWorking, ifFailed) = nodes[node];
            var usingLeaf = Uses(node) ? above[node] * ways[leaf] : 0;
            through[leaf] += usingLeaf * below[ifWorking];
            above[ifWorking] += usingLeaf;
            above[ifFailed] += Skips(node) ? above[node] : 0;
        }

        List<int> one = [];
        for (
            var node = nodes.Length - 1;
            node > Fails;
            node = Uses(node) ? nodes[node].IfWorking : nodes[node].IfFailed
        )
        {
            if (Uses(node))
            {
                one.Add(nodes[node].Leaf);
            }
        }

        return (one, below[^1], through);
    }
}
