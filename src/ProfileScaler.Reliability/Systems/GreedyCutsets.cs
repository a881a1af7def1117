namespace ProfileScaler.Reliability.Systems;

/// <summary>
/// Finds light cutsets quickly, by letting each gate choose its lightest inputs. A leaf that several gates share is
/// counted once for each, so the lightest cutset can be missed. The results are therefore only starting points for an
/// exact search, and no bound rests on them.
/// </summary>
/// <param name="leafCount">The number of leaves. Nodes are numbered from 0: the leaves, and then the gates.</param>
/// <param name="gates">The gates, each after its inputs. The last is the top.</param>
internal sealed class GreedyCutsets(int leafCount, IReadOnlyList<Gate> gates)
{
    /// <summary>
    /// The inputs of each gate. <see cref="Find"/> moves those that it chooses to the front, and leaves them there,
    /// so one call decides how the next breaks ties.
    /// </summary>
    private readonly int[][] inputs = [.. gates.Select(gate => gate.Inputs.ToArray())];

    private readonly int[] thresholds = [.. gates.Select(gate => gate.Threshold)];

    /// <summary>For each node, the indices of the gates that have it as an input, once for each time they do.</summary>
    private readonly int[][] gatesAbove = GatesAbove(leafCount, gates);

    private int NodeCount => gatesAbove.Length;

    /// <summary>Some light cutset, which need not be minimal.</summary>
    public List<int> Find(double[] weights)
    {
        var weightOfNode = new double[NodeCount];
        weights.CopyTo(weightOfNode, 0);
        Comparison<int> lighterFirst = (one, other) => weightOfNode[one].CompareTo(weightOfNode[other]);
        for (var gate = 0; gate < inputs.Length; gate++)
        {
            // An OR gate needs only its lightest input, a vote needs several, and an AND gate has no choice.
            if (thresholds[gate] == 1)
            {
                MoveLightestToFront(inputs[gate], weightOfNode);
            }
            else if (thresholds[gate] < inputs[gate].Length)
            {
                Array.Sort(inputs[gate], lighterFirst);
            }

            foreach (var input in ChosenInputs(gate))
            {
                weightOfNode[leafCount + gate] += weightOfNode[input];
            }
        }

        return ChosenLeaves();
    }

    /// <summary>Drops the members that a cutset does not need, heaviest first, which leaves a minimal cutset.</summary>
    public List<int> Minimize<TWeight>(List<int> cutset, TWeight[] weights)
    {
        var tree = new FailureState(leafCount, thresholds, gatesAbove);
        foreach (var leaf in cutset)
        {
            tree.Fail(leaf);
        }

        List<int> needed = [];
        foreach (var leaf in cutset.OrderByDescending(leaf => weights[leaf]))
        {
            tree.Repair(leaf);
            if (!tree.TopFails)
            {
                tree.Fail(leaf);
                needed.Add(leaf);
            }
        }

        return needed;
    }

    private static void MoveLightestToFront(int[] nodes, double[] weightOfNode)
    {
        for (var place = 1; place < nodes.Length; place++)
        {
            var node = nodes[place];
            if (weightOfNode[node] < weightOfNode[nodes[0]])
            {
                nodes[place] = nodes[0];
                nodes[0] = node;
            }
        }
    }

    private static int[][] GatesAbove(int leafCount, IReadOnlyList<Gate> gates)
    {
        var above = new List<int>[leafCount + gates.Count];
        for (var node = 0; node < above.Length; node++)
        {
            above[node] = [];
        }

        for (var gate = 0; gate < gates.Count; gate++)
        {
            foreach (var input in gates[gate].Inputs)
            {
                above[input].Add(gate);
            }
        }

        return Array.ConvertAll(above, gatesOfNode => gatesOfNode.ToArray());
    }

    private Span<int> ChosenInputs(int gate) => inputs[gate].AsSpan(0, thresholds[gate]);

    /// <summary>The leaves that are reached by following each gate's chosen inputs down from the top.</summary>
    private List<int> ChosenLeaves()
    {
        List<int> leaves = [];
        var isReached = new bool[NodeCount];
        var top = NodeCount - 1;
        var pending = new Stack<int>([top]);
        while (pending.TryPop(out var node))
        {
            if (node < leafCount)
            {
                leaves.Add(node);
                continue;
            }

            foreach (var input in ChosenInputs(node - leafCount))
            {
                if (!isReached[input])
                {
                    isReached[input] = true;
                    pending.Push(input);
                }
            }
        }

        return leaves;
    }
}
