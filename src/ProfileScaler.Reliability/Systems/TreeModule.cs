namespace ProfileScaler.Reliability.Systems;

/// <summary>A gate whose subtree shares nothing with the rest of the tree, so that it can be solved alone.</summary>
/// <param name="Root">Its node in the whole tree.</param>
/// <param name="Leaves">The components and inner modules, as nodes of the whole tree, in depth-first order.</param>
/// <param name="Gates">Its gates, over nodes numbered as in a structure: the leaves, then the gates.</param>
internal sealed record TreeModule(int Root, int[] Leaves, Gate[] Gates)
{
    /// <summary>The modules, inner ones first, from the dates of a depth-first walk (Dutuit and Rauzy 1996).</summary>
    public static List<TreeModule> Split(SystemStructure tree)
    {
        var (components, nodes) = (tree.Components.Length, tree.Top + 1);
        ImmutableArray<int> Inputs(int node) => node < components ? [] : tree.Gates[node - components].Inputs;
        var (first, left, last) = Walk(tree.Top, Inputs);
        int[] earliest = [.. first],
            latest = [.. last];
        var isModule = new bool[nodes];
        for (var node = components; node < nodes; node++)
        {
            var (from, to) = (Inputs(node).Min(input => earliest[input]), Inputs(node).Max(input => latest[input]));
            isModule[node] = from > first[node] && to < left[node];
            (earliest[node], latest[node]) = (Math.Min(from, first[node]), Math.Max(to, last[node]));
        }

        var owner = new int[nodes];
        for (var node = tree.Top; node >= components; node--)
        {
            foreach (var input in Inputs(node))
            {
                owner[input] = isModule[node] ? node : owner[node];
            }
        }

        var members = Enumerable.Range(0, tree.Top).ToLookup(node => owner[node]);
        TreeModule ModuleAt(int root)
        {
            int[] leaves =
            [
                .. members[root].Where(node => node < components || isModule[node]).OrderBy(node => first[node]),
            ];
            int[] gates = [.. members[root].Except(leaves), root];
            var local = leaves.Concat(gates).Index().ToDictionary(entry => entry.Item, entry => entry.Index);
            return new(
                root,
                leaves,
                [
                    .. gates.Select(node =>
                        tree.Gates[node - components] with
                        {
                            Inputs = [.. Inputs(node).Select(input => local[input])],
                        }
                    ),
                ]
            );
        }

        return [.. Enumerable.Range(0, nodes).Where(node => isModule[node]).Select(ModuleAt)];
    }

    /// <summary>The module whose cutsets are this one's success paths.</summary>
    public TreeModule Dual() =>
        this with
        {
            Gates = [.. Gates.Select(gate => gate with { Threshold = gate.Inputs.Length - gate.Threshold + 1 })],
        };

    private static (int[] First, int[] Left, int[] Last) Walk(int top, Func<int, ImmutableArray<int>> inputsOf)
    {
        var (first, left, last, date) = (new int[top + 1], new int[top + 1], new int[top + 1], 0);
        for (var pending = new Stack<(int Node, bool IsLeaving)>([(top, false)]); pending.TryPop(out var visit); )
        {
            last[visit.Node] = ++date;
            if (visit.IsLeaving)
            {
                left[visit.Node] = date;
            }
            else if (first[visit.Node] == 0)
            {
                first[visit.Node] = date;
                pending.Push((visit.Node, true));
                foreach (var input in inputsOf(visit.Node).Reverse())
                {
                    pending.Push((input, false));
                }
            }
        }

        return (first, left, last);
    }
}
