using System.Runtime.InteropServices;

namespace ProfileScaler.Reliability.Systems;

/// <summary>
/// Builds one module's reduced, ordered decision diagram (Bryant 1986). Every route asks about the leaves in ascending
/// order, no two nodes are alike, and no node has two equal branches. A node's number also stands for the diagram
/// below it. If the work outgrows its budget, all of it is thrown away, so a diagram is either exact or absent.
/// </summary>
/// <param name="stepBudget">The most pairs of nodes to combine.</param>
internal sealed class DiagramCompiler(int stepBudget)
{
    /// <summary>The two ends ask about no leaf, and so come after every leaf in the order.</summary>
    private const int NoLeaf = int.MaxValue;

    private readonly List<DiagramBranch> nodes =
    [
        new(NoLeaf, DecisionDiagram.Works, DecisionDiagram.Works),
        new(NoLeaf, DecisionDiagram.Fails, DecisionDiagram.Fails),
    ];

    private readonly Dictionary<DiagramBranch, int> numberOfNode = [];

    /// <summary>The result for each pair of nodes that has been combined, with the lower number first.</summary>
    private readonly Dictionary<(int Lower, int Higher, bool IsAnd), int> combined = [];

    // Combining is recursive by nature. These take the place of the call stack, which a deep diagram would overflow.
    private readonly Stack<Step> pending = [];
    private readonly Stack<int> results = [];

    /// <summary>The number of combined pairs at which the present work is given up.</summary>
    private int stepLimit = stepBudget;

    // Combining a pair makes one node at most, so this limits memory as well as time.
    private bool IsOverBudget => combined.Count > stepLimit;

    /// <summary>The diagram, or null if it outgrows the budget.</summary>
    public DecisionDiagram? Compile(TreeModule module)
    {
        // This has a diagram for each node of the module: first the leaves, and then the gates.
        var diagrams = DiagramsOfLeaves(module);
        foreach (var gate in module.Gates)
        {
            var diagramOfGate = DiagramOf(gate, diagrams);
            if (IsOverBudget)
            {
                return null;
            }

            diagrams.Add(diagramOfGate);
        }

        return DecisionDiagram.ReachableFrom(diagrams[^1], nodes);
    }

    /// <summary>
    /// For a module that is too large for one diagram, the diagrams of the highest gates that can have one, by their
    /// nodes in the module. Each gate may spend only a share of the budget, so that one cannot starve the rest.
    /// </summary>
    public Dictionary<int, DecisionDiagram> CompileLowerGates(TreeModule module)
    {
        const int Absent = -1;
        const int SharesOfBudget = 20;
        var budget = stepLimit;
        var diagrams = DiagramsOfLeaves(module);
        HashSet<int> highest = [];
        foreach (var gate in module.Gates)
        {
            stepLimit = Math.Min(budget, combined.Count + (budget / SharesOfBudget));
            var canTry = gate.Inputs.All(input => diagrams[input] != Absent);
            var diagramOfGate = canTry ? DiagramOf(gate, diagrams) : Absent;
            if (!canTry || IsOverBudget)
            {
                diagramOfGate = Absent;
                highest.UnionWith(gate.Inputs.Where(input => diagrams[input] != Absent));
                pending.Clear();
                results.Clear();
            }

            diagrams.Add(diagramOfGate);
        }

        return highest.ToDictionary(node => node, node => DecisionDiagram.ReachableFrom(diagrams[node], nodes));
    }

    private List<int> DiagramsOfLeaves(TreeModule module)
    {
        List<int> diagrams = [];
        for (var leaf = 0; leaf < module.Leaves.Length; leaf++)
        {
            var failsWithLeaf = new DiagramBranch(leaf, DecisionDiagram.Works, DecisionDiagram.Fails);
            diagrams.Add(FindOrAddNode(failsWithLeaf));
        }

        return diagrams;
    }

    private int DiagramOf(Gate gate, List<int> diagramOfNode)
    {
        // With the latest leaves first, each further input mostly goes on top of what is built, which is cheap.
        var inputs = gate.Inputs.Select(input => diagramOfNode[input]);
        int[] latestLeafFirst = [.. inputs.OrderByDescending(input => nodes[input].Leaf)];
        return AtLeast(gate.Threshold, latestLeafFirst);
    }

    /// <summary>The diagram that fails when at least <paramref name="threshold"/> of the given diagrams do.</summary>
    private int AtLeast(int threshold, int[] inputs)
    {
        // atLeast[k] fails when k or more of the inputs seen so far do. Before any is seen, that is so for k = 0 only.
        var atLeast = new int[threshold + 1];
        Array.Fill(atLeast, DecisionDiagram.Works);
        atLeast[0] = DecisionDiagram.Fails;
        for (var seen = 1; seen <= inputs.Length && !IsOverBudget; seen++)
        {
            // Only the counts from which the unseen inputs can still reach the threshold matter.
            var unseen = inputs.Length - seen;
            var lowestCount = Math.Max(1, threshold - unseen);
            var highestCount = Math.Min(seen, threshold);
            for (var count = highestCount; count >= lowestCount; count--)
            {
                var reachedByThisInput = Combine(inputs[seen - 1], atLeast[count - 1], isAnd: true);
                atLeast[count] = Combine(atLeast[count], reachedByThisInput, isAnd: false);
            }
        }

        return atLeast[threshold];
    }

    /// <summary>
    /// The diagram that fails when both of two diagrams do (AND), or when either does (OR).
    /// Once the budget is spent the result means nothing, and <see cref="Compile"/> discards it.
    /// </summary>
    private int Combine(int first, int second, bool isAnd)
    {
        pending.Push(new Step(first, second, AreBranchesDone: false));
        while (pending.Count > 0 && !IsOverBudget)
        {
            var step = pending.Pop();
            var lower = Math.Min(step.First, step.Second);
            var higher = Math.Max(step.First, step.Second);
            if (step.AreBranchesDone)
            {
                JoinBranches(lower, higher, isAnd);
            }
            else if (lower == higher)
            {
                results.Push(lower);
            }
            else if (lower == DecisionDiagram.Works)
            {
                results.Push(isAnd ? DecisionDiagram.Works : higher);
            }
            else if (lower == DecisionDiagram.Fails)
            {
                results.Push(isAnd ? higher : DecisionDiagram.Fails);
            }
            else if (combined.TryGetValue((lower, higher, isAnd), out var known))
            {
                results.Push(known);
            }
            else
            {
                ScheduleBranches(lower, higher);
            }
        }

        return IsOverBudget ? DecisionDiagram.Works : results.Pop();
    }

    /// <summary>Splits a pair into two cases: the earliest leaf that either asks about works, or has failed.</summary>
    private void ScheduleBranches(int lower, int higher)
    {
        var leaf = EarliestLeaf(lower, higher);
        var one = BranchOn(leaf, lower);
        var other = BranchOn(leaf, higher);

        // The steps run in the reverse of this order: the working case, the failed case, and then their join.
        pending.Push(new Step(lower, higher, AreBranchesDone: true));
        pending.Push(new Step(one.IfFailed, other.IfFailed, AreBranchesDone: false));
        pending.Push(new Step(one.IfWorking, other.IfWorking, AreBranchesDone: false));
    }

    /// <summary>Replaces the results of a pair's two cases by the result for the pair.</summary>
    private void JoinBranches(int lower, int higher, bool isAnd)
    {
        var ifFailed = results.Pop();
        var ifWorking = results.Pop();
        var node = FindOrAddNode(new DiagramBranch(EarliestLeaf(lower, higher), ifWorking, ifFailed));
        combined[(lower, higher, isAnd)] = node;
        results.Push(node);
    }

    private int EarliestLeaf(int one, int other) => Math.Min(nodes[one].Leaf, nodes[other].Leaf);

    /// <summary>Where a node leads for each state of a leaf. If it asks about a later leaf, it stays put.</summary>
    private DiagramBranch BranchOn(int leaf, int node) =>
        nodes[node].Leaf == leaf ? nodes[node] : new DiagramBranch(leaf, IfWorking: node, IfFailed: node);

    private int FindOrAddNode(DiagramBranch branch)
    {
        if (branch.IfWorking == branch.IfFailed)
        {
            return branch.IfWorking;
        }

        // This is the hottest code here, so one look-up serves both to find the entry and to add it.
        ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numberOfNode, branch, out var exists);
        if (!exists)
        {
            number = nodes.Count;
            nodes.Add(branch);
        }

        return number;
    }

    /// <summary>A pair of nodes to combine, and whether the results of its two cases are ready to be joined.</summary>
    private readonly record struct Step(int First, int Second, bool AreBranchesDone);
}
