namespace ProfileScaler.Reliability.Systems;

/// <summary>
/// Keeps track of whether a fault tree's top fails, as its leaves fail and are repaired one at a time. All leaves work
/// at the start. A change visits only the gates that it affects.
/// </summary>
/// <param name="leafCount">The number of leaves. Nodes are numbered from 0: the leaves, and then the gates.</param>
/// <param name="thresholds">For each gate, how many failed inputs make it fail. The last gate is the top.</param>
/// <param name="gatesAbove">For each node, the indices of the gates that have it as an input.</param>
internal sealed class FailureState(int leafCount, int[] thresholds, int[][] gatesAbove)
{
    private readonly int[] failedInputs = new int[thresholds.Length];

    /// <summary>The nodes whose change the gates above them have yet to count.</summary>
    private readonly Stack<int> changed = [];

    public bool TopFails => failedInputs[^1] >= thresholds[^1];

    /// <summary>Fails a leaf that is working.</summary>
    public void Fail(int leaf)
    {
        changed.Push(leaf);
        while (changed.TryPop(out var node))
        {
            foreach (var gate in gatesAbove[node])
            {
                failedInputs[gate]++;
                var hasJustFailed = failedInputs[gate] == thresholds[gate];
                if (hasJustFailed)
                {
                    changed.Push(leafCount + gate);
                }
            }
        }
    }

    /// <summary>Repairs a leaf that has failed.</summary>
    public void Repair(int leaf)
    {
        changed.Push(leaf);
        while (changed.TryPop(out var node))
        {
            foreach (var gate in gatesAbove[node])
            {
                failedInputs[gate]--;
                var hasJustRecovered = failedInputs[gate] == thresholds[gate] - 1;
                if (hasJustRecovered)
                {
                    changed.Push(leafCount + gate);
                }
            }
        }
    }
}
