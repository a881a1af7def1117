using System.Numerics;

namespace ProfileScaler.Reliability.Systems;

/// <summary>
/// Finds a system's lightest minimal cutset, given a weight for each component, without listing the cutsets. With tests
/// as the weights, its weight is Nmin. The search is exact: a heavier cutset would make a bound too optimistic.
/// </summary>
/// <remarks>
/// The tree is split into modules, which share no components. So each can be solved alone, inner ones first, and then
/// stand in the module around it as one leaf with the weight of its own lightest cutset. A module is solved in its
/// decision diagram or, where that is too large, as an integer program. Only then is the solver loaded.
/// An instance serves one thread. See "Finding a plan" in docs/explanation/theory.md.
/// </remarks>
internal sealed class CutsetSearch
{
    public const int UsualDiagramBudget = 1_000_000;

    // Real weights are scaled to whole ones. Each may have as many bits as a double, while all together must stay below
    // the ceiling of a sum of weights.
    private const int MostBitsOfWeight = 53;
    private const int MostBitsOfSum = 61;

    private readonly SystemStructure structure;

    private readonly List<CompiledModule> modules = [];

    /// <summary>Splits a system into modules, and builds their diagrams.</summary>
    /// <param name="structure">The system.</param>
    /// <param name="diagramBudget">The most steps to spend on building any one diagram.</param>
    public CutsetSearch(SystemStructure structure, int diagramBudget = UsualDiagramBudget)
    {
        this.structure = structure;
        var simplified = TreeSimplifier.Simplify(structure);
        foreach (var module in ModuleFinder.Split(simplified))
        {
            var diagram = new DiagramCompiler(diagramBudget).Compile(module);
            modules.Add(new CompiledModule(module, diagram));
        }
    }

    /// <summary>Whether some module has no diagram, which makes every search much slower.</summary>
    public bool NeedsSolver => modules.Exists(compiled => compiled.Diagram is null);

    /// <summary>The modules, each after those inside it.</summary>
    public IReadOnlyList<CompiledModule> Modules => modules;

    private int ComponentCount => structure.Components.Length;

    /// <summary>The top node of the simplified tree, which is also its last.</summary>
    private int Top => modules[^1].Module.Root;

    /// <summary>A minimal cutset of least total weight, in ascending order of component.</summary>
    public int[] Lightest(long[] weights) => ChooseComponents(weights, LightestCutsetOf);

    /// <summary>A minimal cutset of least total weight, to within the rounding of the weights' sum.</summary>
    public int[] Lightest(double[] weights)
    {
        var greedy = new GreedyCutsets(ComponentCount, structure.Gates);
        var someCutset = greedy.Find(weights);
        var knownCutset = greedy.Minimize(someCutset, weights);
        var knownWeight = knownCutset.Sum(component => weights[component]);
        if (knownWeight > 0)
        {
            // A component that outweighs a known cutset is in no lightest one. Capping such weights, well above that
            // cutset's, saves the precision for the weights that matter.
            var wholeWeights = ToWhole(weights, cap: 2 * knownWeight);
            return Lightest(wholeWeights);
        }

        return [.. knownCutset.Order()];
    }

    /// <summary>
    /// One shortest success path: a smallest set of components whose working keeps the system working.
    /// If every module has a diagram, also the number of such paths through each component.
    /// </summary>
    public (int[] One, BigInteger[]? Through) ShortestPaths()
    {
        var counts = new PathCounts(nodeCount: Top + 1);
        List<int> SolveAndCount(CompiledModule compiled, long[] leafLengths)
        {
            var (module, diagram) = compiled;
            if (diagram is null)
            {
                return GateProgram.LightestCutset(module.Dual(), leafLengths);
            }

            var paths = DiagramPaths.Find(diagram, leafLengths, counts.PathsOfLeaves(module));
            counts.Record(module, paths);
            return paths.One;
        }

        long[] unitLengths = [.. Enumerable.Repeat(1L, ComponentCount)];
        var onePath = ChooseComponents(unitLengths, SolveAndCount);
        if (NeedsSolver)
        {
            return (onePath, null);
        }

        var pathsThroughNodes = counts.ThroughEachNode([.. modules.Select(compiled => compiled.Module)]);
        return (onePath, pathsThroughNodes[..ComponentCount]);
    }

    private static List<int> LightestCutsetOf(CompiledModule compiled, long[] leafWeights)
    {
        if (compiled.Diagram is null)
        {
            return GateProgram.LightestCutset(compiled.Module, leafWeights);
        }

        return compiled.Diagram.LightestCutset(leafWeights);
    }

    private long[] ToWhole(double[] weights, double cap)
    {
        var mostForOne = Math.ScaleB(1, MostBitsOfWeight);
        var mostForAll = Math.ScaleB(1, MostBitsOfSum);
        var wholeCap = Math.Min(mostForOne, mostForAll / ComponentCount);
        var wholeWeights = new long[weights.Length];
        for (var component = 0; component < weights.Length; component++)
        {
            var shareOfCap = Math.Clamp(weights[component] / cap, 0, 1);
            wholeWeights[component] = (long)Math.Round(shareOfCap * wholeCap);
        }

        return wholeWeights;
    }

    /// <summary>Solves every module, inner ones first, and gives the components that the top's choice means.</summary>
    /// <param name="weights">The weight of each component.</param>
    /// <param name="chooseLeaves">Given the weights of a module's leaves, gives the indices of those chosen.</param>
    private int[] ChooseComponents(long[] weights, Func<CompiledModule, long[], List<int>> chooseLeaves)
    {
        var weightOfNode = new long[Top + 1];
        weights.CopyTo(weightOfNode, 0);
        var chosenUnder = new List<int>[Top + 1];
        foreach (var compiled in modules)
        {
            var module = compiled.Module;
            var leafWeights = Array.ConvertAll(module.Leaves, node => weightOfNode[node]);
            var chosenLeaves = chooseLeaves(compiled, leafWeights);
            var chosenNodes = chosenLeaves.ConvertAll(leaf => module.Leaves[leaf]);
            chosenUnder[module.Root] = chosenNodes;
            weightOfNode[module.Root] = Weights.Of(chosenNodes, weightOfNode);
        }

        // A chosen node is either a component, or an inner module that stands for its own choice.
        List<int> components = [];
        var pending = new Stack<int>([Top]);
        while (pending.TryPop(out var node))
        {
            if (node < ComponentCount)
            {
                components.Add(node);
            }
            else
            {
                chosenUnder[node].ForEach(pending.Push);
            }
        }

        components.Sort();
        return [.. components];
    }
}
