namespace ProfileScaler.Reliability.Systems;

/// <summary>
/// Rewrites a fault tree to one with more, and smaller, independent modules, which are quicker to search. Both of its
/// rules only regroup the inputs of OR gates or of AND gates, so the tree has the same cutsets afterwards.
/// <list type="number">
/// <item>Merging: OR(a, OR(b, c)) becomes OR(a, b, c), if nothing else uses the inner gate.</item>
/// <item>Gathering: OR(a, b, s) becomes OR(OR(a, b), s), if the rest of the tree shares s but not a or b.</item>
/// </list>
/// </summary>
internal sealed class TreeSimplifier
{
    private readonly SystemStructure tree;

    /// <summary>For each node, whether it is a gate that is merged into the gate above it.</summary>
    private readonly bool[] isMerged;

    /// <summary>
    /// For each node, whether it is used just once. Once a gate is rewritten, the same must hold for all below it.
    /// </summary>
    private readonly bool[] isUnshared;

    /// <summary>The number of each node in the new tree. Components keep theirs.</summary>
    private readonly int[] newNumberOf;

    private readonly ImmutableArray<Gate>.Builder newGates = ImmutableArray.CreateBuilder<Gate>();

    private TreeSimplifier(SystemStructure tree)
    {
        this.tree = tree;
        var uses = CountUses(tree);
        isMerged = FindGatesToMerge(tree, uses);
        isUnshared = Array.ConvertAll(uses, count => count == 1);
        newNumberOf = [.. Enumerable.Range(0, tree.NodeCount)];
    }

    public static SystemStructure Simplify(SystemStructure tree)
    {
        var simplifier = new TreeSimplifier(tree);
        for (var node = tree.Components.Length; node < tree.NodeCount; node++)
        {
            if (!simplifier.isMerged[node])
            {
                simplifier.RewriteGate(node);
            }
        }

        return new SystemStructure(tree.Components, simplifier.newGates.ToImmutable());
    }

    /// <summary>How many times each node is the input of a gate.</summary>
    private static int[] CountUses(SystemStructure tree)
    {
        var uses = new int[tree.NodeCount];
        foreach (var input in tree.Gates.SelectMany(gate => gate.Inputs))
        {
            uses[input]++;
        }

        return uses;
    }

    private static bool[] FindGatesToMerge(SystemStructure tree, int[] uses)
    {
        var isMerged = new bool[tree.NodeCount];
        foreach (var gate in tree.Gates)
        {
            foreach (var input in gate.Inputs)
            {
                if (tree.IsGate(input) && uses[input] == 1)
                {
                    isMerged[input] = CanMerge(outer: gate, inner: tree.GateAt(input));
                }
            }
        }

        return isMerged;
    }

    private static bool CanMerge(Gate outer, Gate inner)
    {
        // A gate with one input is both OR and AND. It is never merged into another, and as the outer gate it is OR.
        if (inner.Inputs.Length <= 1)
        {
            return false;
        }

        if (outer.IsOr)
        {
            return inner.IsOr;
        }

        return outer.IsAnd && inner.IsAnd;
    }

    /// <summary>Adds a gate to the new tree. The gates below it must have been rewritten already.</summary>
    private void RewriteGate(int node)
    {
        var gate = tree.GateAt(node);
        var inputs = InputsAfterMerging(gate);
        var unshared = inputs.FindAll(input => isUnshared[input]);
        var shared = inputs.FindAll(input => !isUnshared[input]);

        // The inputs of a vote cannot be regrouped.
        var canGather = (gate.IsOr || gate.IsAnd) && unshared.Count > 1 && shared.Count > 0;
        if (canGather)
        {
            var gathered = AddGateLike(gate, Renumbered(unshared));
            newNumberOf[node] = AddGateLike(gate, [gathered, .. Renumbered(shared)]);
        }
        else
        {
            newNumberOf[node] = AddGateLike(gate, Renumbered(inputs));
        }

        if (shared.Count > 0)
        {
            isUnshared[node] = false;
        }
    }

    /// <summary>A gate's inputs in order, with each merged gate replaced by its own inputs, to any depth.</summary>
    private List<int> InputsAfterMerging(Gate gate)
    {
        List<int> inputs = [];
        var pending = new Stack<int>(gate.Inputs.Reverse());
        while (pending.TryPop(out var input))
        {
            if (!isMerged[input])
            {
                inputs.Add(input);
                continue;
            }

            foreach (var innerInput in tree.GateAt(input).Inputs.Reverse())
            {
                pending.Push(innerInput);
            }
        }

        return inputs;
    }

    private ImmutableArray<int> Renumbered(List<int> nodes) => [.. nodes.Select(node => newNumberOf[node])];

    /// <summary>Adds a gate of the same kind as the original, and returns its node in the new tree.</summary>
    private int AddGateLike(Gate original, ImmutableArray<int> inputs)
    {
        // An AND gate needs all its inputs, however many it now has. An OR gate or a vote keeps its threshold.
        var needsAllInputs = original.IsAnd && !original.IsOr;
        var threshold = needsAllInputs ? inputs.Length : original.Threshold;
        newGates.Add(new Gate(threshold, inputs));
        return tree.Components.Length + newGates.Count - 1;
    }
}
