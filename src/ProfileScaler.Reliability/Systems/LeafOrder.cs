namespace ProfileScaler.Reliability.Systems;

/// <summary>
/// Puts a module's leaves in other orders. The size of a decision diagram depends greatly on the order, and no one rule
/// suits every tree. The module's cutsets stay the same.
/// </summary>
internal static class LeafOrder
{
    /// <summary>The order of a depth-first walk that takes each gate's largest input first.</summary>
    public static TreeModule LargestFirst(TreeModule module)
    {
        var sizes = Sizes(module);
        return Walked(module, rankOf: node => -sizes[node]);
    }

    /// <summary>The order of a depth-first walk that takes each gate's smallest input first.</summary>
    public static TreeModule SmallestFirst(TreeModule module)
    {
        var sizes = Sizes(module);
        return Walked(module, rankOf: node => sizes[node]);
    }

    /// <summary>The number of leaves under each node, counting a leaf once for each way to reach it.</summary>
    private static List<double> Sizes(TreeModule module)
    {
        List<double> sizes = [.. module.Leaves.Select(_ => 1.0)];
        foreach (var gate in module.Gates)
        {
            sizes.Add(gate.Inputs.Sum(input => sizes[input]));
        }

        return sizes;
    }

    private static TreeModule Walked(TreeModule module, Func<int, double> rankOf)
    {
        var leafCount = module.Leaves.Length;
        List<int> leavesInOrder = [];
        HashSet<int> seen = [];
        var pending = new Stack<int>([leafCount + module.Gates.Length - 1]);
        while (pending.TryPop(out var node))
        {
            var isNew = seen.Add(node);
            if (isNew && node < leafCount)
            {
                leavesInOrder.Add(node);
            }
            else if (isNew)
            {
                foreach (var input in module.Gates[node - leafCount].Inputs.OrderBy(rankOf).Reverse())
                {
                    pending.Push(input);
                }
            }
        }

        var newNumberOf = leavesInOrder.Index().ToDictionary(leaf => leaf.Item, leaf => leaf.Index);
        int Renumbered(int node) => node < leafCount ? newNumberOf[node] : node;
        return module with
        {
            Leaves = [.. leavesInOrder.Select(leaf => module.Leaves[leaf])],
            Gates = Array.ConvertAll(module.Gates, gate => gate with { Inputs = [.. gate.Inputs.Select(Renumbered)] }),
        };
    }
}
