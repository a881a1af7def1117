namespace ProfileScaler.Reliability.Systems;

/// <summary>
/// Splits a fault tree into modules, by the method of Dutuit and Rauzy (1996). A depth-first walk notes the time of
/// every visit to a node. A gate is a module if all visits to the nodes below it come after the walk first enters the
/// gate and before it leaves it, for then nothing outside the gate leads to any of them.
/// </summary>
internal static class ModuleFinder
{
    /// <summary>The modules, each after those inside it. The last is that of the top gate.</summary>
    public static List<TreeModule> Split(SystemStructure tree)
    {
        var times = Walk(tree);
        var isModule = FindModuleRoots(tree, times);
        var membersOf = GroupByModule(tree, isModule);
        bool IsLeaf(int node) => !tree.IsGate(node) || isModule[node];

        List<TreeModule> modules = [];
        foreach (var root in Enumerable.Range(0, tree.NodeCount).Where(node => isModule[node]))
        {
            int[] leaves = [.. membersOf[root].Where(IsLeaf).OrderBy(node => times.FirstVisit[node])];
            var innerGates = membersOf[root].Where(node => !IsLeaf(node));
            modules.Add(BuildModule(tree, root, leaves, gateNodes: [.. innerGates, root]));
        }

        return modules;
    }

    /// <summary>Walks the tree from its top, with a stack of its own since gates may chain to any depth.</summary>
    private static VisitTimes Walk(SystemStructure tree)
    {
        var times = new VisitTimes(new int[tree.NodeCount], new int[tree.NodeCount], new int[tree.NodeCount]);
        var now = 0;
        Stack<(int Node, bool IsLeaving)> pending = [];
        pending.Push((tree.Top, IsLeaving: false));
        while (pending.TryPop(out var visit))
        {
            now++;
            times.LastVisit[visit.Node] = now;
            if (visit.IsLeaving)
            {
                times.Leaving[visit.Node] = now;
            }
            else if (times.FirstVisit[visit.Node] == VisitTimes.Never)
            {
                times.FirstVisit[visit.Node] = now;
                pending.Push((visit.Node, IsLeaving: true));
                foreach (var input in tree.InputsOf(visit.Node).Reverse())
                {
                    pending.Push((input, IsLeaving: false));
                }
            }
        }

        return times;
    }

    /// <summary>Says of each node whether it is the root of a module.</summary>
    private static bool[] FindModuleRoots(SystemStructure tree, VisitTimes times)
    {
        // These become the times of the earliest and the latest visit to a node or to anything below it.
        int[] earliest = [.. times.FirstVisit];
        int[] latest = [.. times.LastVisit];
        var isModule = new bool[tree.NodeCount];
        for (var node = tree.Components.Length; node < tree.NodeCount; node++)
        {
            var inputs = tree.InputsOf(node);
            var earliestBelow = inputs.Min(input => earliest[input]);
            var latestBelow = inputs.Max(input => latest[input]);
            isModule[node] = earliestBelow > times.FirstVisit[node] && latestBelow < times.Leaving[node];
            earliest[node] = Math.Min(earliestBelow, times.FirstVisit[node]);
            latest[node] = Math.Max(latestBelow, times.LastVisit[node]);
        }

        return isModule;
    }

    /// <summary>Groups every node but the top by the root of the nearest module above it.</summary>
    private static ILookup<int, int> GroupByModule(SystemStructure tree, bool[] isModule)
    {
        var rootAbove = new int[tree.NodeCount];
        for (var node = tree.Top; tree.IsGate(node); node--)
        {
            foreach (var input in tree.InputsOf(node))
            {
                rootAbove[input] = isModule[node] ? node : rootAbove[node];
            }
        }

        var allButTop = Enumerable.Range(0, tree.Top);
        return allButTop.ToLookup(node => rootAbove[node]);
    }

    /// <summary>Copies a module's gates out of the tree, with their inputs numbered within the module.</summary>
    private static TreeModule BuildModule(SystemStructure tree, int root, int[] leaves, int[] gateNodes)
    {
        Dictionary<int, int> numberInModule = [];
        foreach (var (number, node) in leaves.Concat(gateNodes).Index())
        {
            numberInModule.Add(node, number);
        }

        List<Gate> gates = [];
        foreach (var node in gateNodes)
        {
            var gate = tree.GateAt(node);
            var inputs = gate.Inputs.Select(input => numberInModule[input]);
            gates.Add(new Gate(gate.Threshold, [.. inputs]));
        }

        return new TreeModule(root, leaves, [.. gates]);
    }

    /// <summary>When the walk came to each node, counting its steps from 1.</summary>
    /// <param name="FirstVisit">When it first reached the node.</param>
    /// <param name="Leaving">When it left the node, having walked everything below it.</param>
    /// <param name="LastVisit">When it last touched the node: later than leaving, if it came by another way.</param>
    private sealed record VisitTimes(int[] FirstVisit, int[] Leaving, int[] LastVisit)
    {
        public const int Never = 0;
    }
}
