namespace ProfileScaler.Reliability.Systems;

/// <summary>Finds light cutsets in one pass over the gates. It counts a shared leaf once for each use, so it can miss the lightest.</summary>
internal sealed class GreedyCutsets(int leaves, IReadOnlyList<Gate> gates)
{
    private readonly int[][] inputs = [.. gates.Select(gate => gate.Inputs.ToArray())];
    private readonly int[] thresholds = [.. gates.Select(gate => gate.Threshold)];
    private readonly int[][] parents = Parents(leaves, gates);

    /// <summary>Some cutset, which need not be minimal.</summary>
    public List<int> Find(double[] weights)
    {
        var cost = new double[parents.Length];
        weights.CopyTo(cost, 0);
        Comparison<int> cheaperFirst = (one, other) => cost[one].CompareTo(cost[other]);
        for (var gate = 0; gate < inputs.Length; gate++)
        {
            // The inputs that a gate chooses are moved to the front.
            var own = inputs[gate];
            if (thresholds[gate] == 1)
            {
                for (var place = 1; place < own.Length; place++)
                {
                    (own[0], own[place]) =
                        cost[own[place]] < cost[own[0]] ? (own[place], own[0]) : (own[0], own[place]);
                }
            }
            else if (thresholds[gate] < own.Length)
            {
                Array.Sort(own, cheaperFirst);
            }

            foreach (var input in own.AsSpan(0, thresholds[gate]))
            {
                cost[leaves + gate] += cost[input];
            }
        }

        List<int> cutset = [];
        var isChosen = new bool[parents.Length];
        for (var pending = new Stack<int>([parents.Length - 1]); pending.TryPop(out var node); )
        {
            if (node < leaves)
            {
                cutset.Add(node);
                continue;
            }

            foreach (var input in inputs[node - leaves].AsSpan(0, thresholds[node - leaves]))
            {
                if (!isChosen[input])
                {
                    isChosen[input] = true;
                    pending.Push(input);
                }
            }
        }

        return cutset;
    }

    /// <summary>Drops the members that a cutset does not need, heaviest first.</summary>
    public List<int> Minimize<T>(List<int> cutset, T[] weights)
    {
        var failedInputs = new int[inputs.Length];
        Stack<int> changed = [];
        void Change(int leaf, int step)
        {
            for (changed.Push(leaf); changed.TryPop(out var node); )
            {
                foreach (var gate in parents[node])
                {
                    failedInputs[gate] += step;
                    if (failedInputs[gate] == thresholds[gate] - (step > 0 ? 0 : 1))
                    {
                        changed.Push(leaves + gate);
                    }
                }
            }
        }

        cutset.ForEach(leaf => Change(leaf, +1));
        List<int> needed = [];
        foreach (var leaf in cutset.OrderByDescending(leaf => weights[leaf]))
        {
            Change(leaf, -1);
            if (failedInputs[^1] < thresholds[^1])
            {
                Change(leaf, +1);
                needed.Add(leaf);
            }
        }

        return needed;
    }

    private static int[][] Parents(int leaves, IReadOnlyList<Gate> gates)
    {
        var byInput = gates
            .SelectMany((gate, index) => gate.Inputs.Select(input => (input, index)))
            .ToLookup(edge => edge.input, edge => edge.index);
        return [.. Enumerable.Range(0, leaves + gates.Count).Select(node => byInput[node].ToArray())];
    }
}
