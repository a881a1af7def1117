namespace ProfileScaler.Reliability.Systems;

/// <summary>Builds a module's reduced, ordered decision diagram (Bryant 1986), with a stack of its own so that depth is no danger.</summary>
internal sealed class DiagramCompiler(int stepBudget)
{
    private readonly List<DiagramBranch> nodes = [new(int.MaxValue, 0, 0), new(int.MaxValue, 1, 1)];
    private readonly Dictionary<DiagramBranch, int> unique = [];
    private readonly Dictionary<(int, int, bool), int> combined = [];
    private readonly Stack<(int Left, int Right, bool IsExpanded)> pending = [];
    private readonly Stack<int> results = [];

    // A step makes one node at most, so this bounds memory as well as time.
    private bool IsOverBudget => combined.Count > stepBudget;

    /// <summary>The diagram, or null if it outgrows the budget.</summary>
    public DecisionDiagram? Compile(TreeModule module)
    {
        List<int> roots =
        [
            .. module.Leaves.Select((_, leaf) => Node(new(leaf, DecisionDiagram.Works, DecisionDiagram.Fails))),
        ];
        foreach (var gate in module.Gates)
        {
            roots.Add(
                AtLeast(
                    gate.Threshold,
                    [.. gate.Inputs.Select(input => roots[input]).OrderByDescending(root => nodes[root].Leaf)]
                )
            );
            if (IsOverBudget)
            {
                return null;
            }
        }

        return DecisionDiagram.Reachable(nodes, roots[^1]);
    }

    private int AtLeast(int threshold, int[] inputs)
    {
        var atLeast = new int[threshold + 1];
        atLeast[0] = DecisionDiagram.Fails;
        for (var seen = 1; seen <= inputs.Length && !IsOverBudget; seen++)
        {
            // Only the counts from which the threshold can still be reached matter.
            for (
                var count = Math.Min(seen, threshold);
                count >= Math.Max(1, threshold - (inputs.Length - seen));
                count--
            )
            {
                atLeast[count] = Combine(
                    atLeast[count],
                    Combine(inputs[seen - 1], atLeast[count - 1], isAnd: true),
                    isAnd: false
                );
            }
        }

        return atLeast[threshold];
    }

    private int Combine(int first, int second, bool isAnd)
    {
        pending.Push((first, second, false));
        while (!IsOverBudget && pending.TryPop(out var step))
        {
            var (left, right) = (Math.Min(step.Left, step.Right), Math.Max(step.Left, step.Right));
            var (one, other) = (nodes[left], nodes[right]);
            var leaf = Math.Min(one.Leaf, other.Leaf);
            if (step.IsExpanded)
            {
                var (ifFailed, ifWorking) = (results.Pop(), results.Pop());
                results.Push(combined[(left, right, isAnd)] = Node(new(leaf, ifWorking, ifFailed)));
            }
            else if (left == right || left <= DecisionDiagram.Fails)
            {
                results.Push((left == DecisionDiagram.Works) == isAnd ? left : right);
            }
            else if (combined.TryGetValue((left, right, isAnd), out var known))
            {
                results.Push(known);
            }
            else
            {
                pending.Push((left, right, true));
                pending.Push(
                    (one.Leaf == leaf ? one.IfFailed : left, other.Leaf == leaf ? other.IfFailed : right, false)
                );
                pending.Push(
                    (one.Leaf == leaf ? one.IfWorking : left, other.Leaf == leaf ? other.IfWorking : right, false)
                );
            }
        }

        return IsOverBudget ? DecisionDiagram.Works : results.Pop();
    }

    private int Node(DiagramBranch decision)
    {
        if (decision.IfWorking == decision.IfFailed)
        {
            return decision.IfWorking;
        }

        ref var index = ref System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(
            unique,
            decision,
            out var exists
        );
        if (!exists)
        {
            index = nodes.Count;
            nodes.Add(decision);
        }

        return index;
    }
}
