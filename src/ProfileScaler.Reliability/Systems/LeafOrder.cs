namespace ProfileScaler.Reliability.Systems;

/// <summary>
/// Puts a module's leaves in other orders. The size of a decision diagram depends greatly on the order, and no one rule
/// suits every tree. The module's cutsets stay the same.
/// </summary>
internal static class LeafOrder
{
    private const int ClusteringRounds = 100;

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

    /// <summary>The order of a depth-first walk that takes each gate's most used input first.</summary>
    public static TreeModule MostSharedFirst(TreeModule module)
    {
        var uses = module.Gates.SelectMany(gate => gate.Inputs).CountBy(node => node).ToDictionary();
        return Walked(module, rankOf: node => -uses[node]);
    }

    /// <summary>
    /// An order that keeps the inputs of each gate close together, by the heuristic known as FORCE. A gate and its
    /// inputs are a family, and each round moves every node to the mean of the centres of its families.
    /// </summary>
    public static TreeModule Clustered(TreeModule module)
    {
        var leaves = Enumerable.Range(0, module.Leaves.Length);
        List<double> placeOf = [.. leaves.Select(leaf => (double)leaf)];
        List<int[]> families = [];
        foreach (var gate in module.Gates)
        {
            var nodeOfGate = placeOf.Count;
            families.Add([nodeOfGate, .. gate.Inputs]);
            placeOf.Add(gate.Inputs.Average(input => placeOf[input]));
        }

        var memberships = families.SelectMany((family, index) => family.Select(node => (Node: node, Family: index)));
        var familiesOf = memberships.ToLookup(member => member.Node, member => member.Family);
        var nodes = Enumerable.Range(0, placeOf.Count);
        for (var round = 0; round < ClusteringRounds; round++)
        {
            var centres = families.ConvertAll(family => family.Average(node => placeOf[node]));
            var inNewOrder = nodes.OrderBy(node => familiesOf[node].Average(family => centres[family]));
            foreach (var (place, node) in inNewOrder.Index())
            {
                placeOf[node] = place;
            }
        }

        return InOrder(module, [.. leaves.OrderBy(leaf => placeOf[leaf])]);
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

        return InOrder(module, leavesInOrder);
    }

    private static TreeModule InOrder(TreeModule module, List<int> leavesInOrder)
    {
        var newNumberOf = leavesInOrder.Index().ToDictionary(leaf => leaf.Item, leaf => leaf.Index);
        int Renumbered(int node) => node < module.Leaves.Length ? newNumberOf[node] : node;
        return module with
        {
            Leaves = [.. leavesInOrder.Select(leaf => module.Leaves[leaf])],
            Gates = Array.ConvertAll(module.Gates, gate => gate with { Inputs = [.. gate.Inputs.Select(Renumbered)] }),
        };
    }
}
