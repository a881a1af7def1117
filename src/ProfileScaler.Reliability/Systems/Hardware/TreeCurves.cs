namespace ProfileScaler.Reliability.Systems.Hardware;

/// <summary>
/// Finds the <see cref="FailureCurve"/> of a fault tree from those of its leaves, without listing the states of the
/// hardware. Modules share no leaves, so each is worked out alone and then stands as a leaf in the module around it.
/// </summary>
/// <remarks>
/// A route through a decision diagram asks about each leaf once, so the hardware's chances multiply along it exactly,
/// and the tests of the failed software add up. Each branch takes its own worst choice of software. A real demand must
/// make one choice for all branches, and so can do no worse.
/// </remarks>
internal sealed class TreeCurves
{
    /// <summary>Work is limited by a count, so that the result is the same on every machine.</summary>
    private const int MostStepsOfCurve = 64;

    /// <summary>The last try for a module's diagram may spend this many times the budget.</summary>
    private const int LastTryFactor = 4;

    private readonly List<CompiledModule> modules;

    /// <summary>For each module that has no diagram, by its root, the diagrams of its highest gates that do.</summary>
    private readonly Dictionary<int, Dictionary<int, DecisionDiagram>> partialDiagrams = [];

    /// <param name="modules">The modules, each after those inside it.</param>
    /// <param name="diagramBudget">The steps to spend on one try for a diagram.</param>
    public TreeCurves(IReadOnlyList<CompiledModule> modules, int diagramBudget)
    {
        this.modules = [.. modules.Select(compiled => InAnyOrder(compiled, diagramBudget))];
        foreach (var (module, _) in this.modules.Where(compiled => compiled.Diagram is null))
        {
            partialDiagrams[module.Root] = new DiagramCompiler(diagramBudget).CompileLowerGates(module);
        }
    }

    /// <summary>Whether some module has no diagram, so that the curves may be far higher than need be.</summary>
    public bool IsCoarse => partialDiagrams.Count > 0;

    /// <summary>The curve of the top gate. It need hold only for fewer tests than the horizon.</summary>
    public FailureCurve OfTop(IEnumerable<FailureCurve> leaves, long horizon)
    {
        var curveOfNode = leaves.Index().ToDictionary();
        foreach (var (module, diagram) in modules)
        {
            var ofLeaves = Array.ConvertAll(module.Leaves, node => curveOfNode[node]);
            curveOfNode[module.Root] = diagram is null
                ? OfGates(module, ofLeaves, horizon)
                : OfDiagram(diagram, ofLeaves, horizon);
        }

        return curveOfNode[modules[^1].Module.Root];
    }

    /// <summary>A diagram is far tighter than what stands in for it, so other orders of leaves are tried.</summary>
    private static CompiledModule InAnyOrder(CompiledModule compiled, int budget)
    {
        var original = compiled.Module;
        (Func<TreeModule, TreeModule> Reorder, int Steps)[] tries =
        [
            (LeafOrder.Clustered, budget),
            (LeafOrder.MostSharedFirst, budget),
            (LeafOrder.SmallestFirst, budget),
            (LeafOrder.LargestFirst, LastTryFactor * budget),
        ];
        foreach (var (reorder, steps) in tries)
        {
            if (compiled.Diagram is null)
            {
                var module = reorder(original);
                compiled = new CompiledModule(module, new DiagramCompiler(steps).Compile(module));
            }
        }

        return compiled;
    }

    private static FailureCurve OfDiagram(DecisionDiagram diagram, FailureCurve[] leaves, long horizon)
    {
        var lastUserOf = new int[diagram.NodeCount];
        for (var node = DecisionDiagram.FirstBranch; node < diagram.NodeCount; node++)
        {
            lastUserOf[diagram[node].IfWorking] = node;
            lastUserOf[diagram[node].IfFailed] = node;
        }

        // A curve is dropped after its last use, since a large diagram's curves would fill the memory.
        var curves = new FailureCurve?[diagram.NodeCount];
        curves[DecisionDiagram.Works] = FailureCurve.Never;
        curves[DecisionDiagram.Fails] = FailureCurve.Always;
        for (var node = DecisionDiagram.FirstBranch; node < diagram.NodeCount; node++)
        {
            var (leaf, ifWorking, ifFailed) = diagram[node];
            var curve = leaves[leaf].Branch(curves[ifWorking]!, curves[ifFailed]!, horizon);
            curves[node] = curve.Coarsened(MostStepsOfCurve);
            curves[ifWorking] = lastUserOf[ifWorking] == node ? null : curves[ifWorking];
            curves[ifFailed] = lastUserOf[ifFailed] == node ? null : curves[ifFailed];
        }

        return curves[diagram.Root]!;
    }

    /// <summary>A gate's curve from its inputs' curves, in a way that holds whatever leaves the inputs share.</summary>
    private static FailureCurve OfOverlappingInputs(Gate gate, List<FailureCurve> inputs)
    {
        // Shared leaves make inputs of a coherent tree fail together more often than independent ones would (Harris,
        // 1960). So an OR fails no more often than if they were independent, and an AND than its safest input.
        static FailureCurve Either(FailureCurve one, FailureCurve other) =>
            FailureCurve.Combine(one, other, (a, b) => a + (b * (1 - a))).Coarsened(MostStepsOfCurve);

        static FailureCurve Both(FailureCurve one, FailureCurve other) => FailureCurve.Combine(one, other, Math.Min);

        // atLeast[k] is the curve for the failure of k or more of the inputs seen so far.
        var atLeast = new FailureCurve[gate.Threshold + 1];
        Array.Fill(atLeast, FailureCurve.Never);
        atLeast[0] = FailureCurve.Always;
        foreach (var input in inputs)
        {
            for (var count = gate.Threshold; count >= 1; count--)
            {
                atLeast[count] = Either(atLeast[count], Both(input, atLeast[count - 1]));
            }
        }

        return atLeast[gate.Threshold];
    }

    /// <summary>The curve of a module that is too large for one diagram. It may be far higher than need be.</summary>
    private FailureCurve OfGates(TreeModule module, FailureCurve[] leaves, long horizon)
    {
        var diagrams = partialDiagrams[module.Root];
        var curveOfNode = leaves.Index().ToDictionary();
        foreach (var (index, gate) in module.Gates.Index())
        {
            // A gate that is used only inside the diagrams needs no curve, and may be passed over.
            var node = leaves.Length + index;
            if (diagrams.TryGetValue(node, out var diagram))
            {
                curveOfNode[node] = OfDiagram(diagram, leaves, horizon);
            }
            else if (gate.Inputs.All(curveOfNode.ContainsKey))
            {
                curveOfNode[node] = OfOverlappingInputs(gate, [.. gate.Inputs.Select(input => curveOfNode[input])]);
            }
        }

        return curveOfNode[leaves.Length + module.Gates.Length - 1];
    }
}
