using System.Numerics;

namespace ProfileScaler.Reliability.Systems;

/// <summary>
/// Finds lightest cutsets without listing any. Each independent module is solved as a shortest path in its decision diagram,
/// or, where that is too large, as an integer program. Only then is the solver loaded. An instance serves one thread.
/// </summary>
internal sealed class CutsetSearch(SystemStructure structure, int diagramBudget = 1_000_000)
{
    private readonly int components = structure.Components.Length;
    private readonly (TreeModule Module, DecisionDiagram? Diagram)[] modules =
    [
        .. TreeModule
            .Split(TreeSimplifier.Simplify(structure))
            .Select(module => (module, new DiagramCompiler(diagramBudget).Compile(module))),
    ];

    public bool NeedsSolver => modules.Any(entry => entry.Diagram is null);

    private int Top => modules[^1].Module.Root;

    /// <summary>A minimal cutset of least total weight, to within the rounding of the weights' sum.</summary>
    public int[] Lightest(double[] weights)
    {
        // Nothing heavier than a known cutset can matter, and capping it keeps the precision for the weights that do.
        var greedy = new GreedyCutsets(components, structure.Gates);
        var known = greedy.Minimize(greedy.Find(weights), weights);
        var cap = 2 * known.Sum(component => weights[component]);
        var scale = Math.Min(Math.ScaleB(1, 53), Math.ScaleB(1, 61) / components);
        return cap > 0
            ? Lightest(Array.ConvertAll(weights, weight => (long)Math.Round(Math.Clamp(weight / cap, 0, 1) * scale)))
            : [.. known.Order()];
    }

    /// <summary>A minimal cutset of least total weight, in ascending order of component.</summary>
    public int[] Lightest(long[] weights) =>
        Choose(weights, (module, diagram, leaves) =>
            diagram?.LightestCutset(leaves) ?? GateProgram.LightestCutset(module, leaves)
        );

    /// <summary>One shortest success path, and the number of them through each component if every module has a diagram.</summary>
    public (int[] One, BigInteger[]? Through) ShortestPaths()
    {
        BigInteger[] ways = [.. Enumerable.Repeat(BigInteger.One, Top + 1)],
            through = new BigInteger[Top + 1];
        var one = Choose([.. Enumerable.Repeat(1L, components)], (module, diagram, lengths) =>
        {
            if (diagram is null)
            {
                return GateProgram.LightestCutset(module.Dual(), lengths);
            }

            (var path, ways[module.Root], var throughLeaves) = diagram.ShortestPaths(
                lengths,
                [.. module.Leaves.Select(leaf => ways[leaf])]
            );
            foreach (var (leaf, count) in module.Leaves.Zip(throughLeaves))
            {
                through[leaf] = count;
            }

            return path;
        });

        // So far each count is of paths within a module. Each of them extends in the same number of ways to the whole.
        through[Top] = ways[Top];
        foreach (var (module, _) in Enumerable.Reverse(modules))
        {
            Array.ForEach(module.Leaves, leaf => through[leaf] *= through[module.Root] / ways[module.Root]);
        }

        return (one, NeedsSolver ? null : through[..components]);
    }

    private int[] Choose(long[] weights, Func<TreeModule, DecisionDiagram?, long[], List<int>> chooseLeaves)
    {
        var weightOf = new long[Top + 1];
        var chosen = new List<int>[Top + 1];
        weights.CopyTo(weightOf, 0);
        foreach (var (module, diagram) in modules)
        {
            chosen[module.Root] = chooseLeaves(module, diagram, Array.ConvertAll(module.Leaves, leaf => weightOf[leaf]))
                .ConvertAll(leaf => module.Leaves[leaf]);
            weightOf[module.Root] = Weights.Of(chosen[module.Root], weightOf);
        }

        List<int> reached = [Top];
        for (var next = 0; next < reached.Count; next++)
        {
            reached.AddRange(chosen[reached[next]] ?? []);
        }

        return [.. reached.Where(node => node < components).Order()];
    }
}
