namespace ProfileScaler.Reliability.Systems.Hardware;

/// <summary>
/// A fault tree in which each part fails if its hardware does or its software does. Its leaves are first the hardware
/// of each part, and then the software of each component that has any. Identical parts share one leaf of software, and
/// each keeps its own hardware.
/// </summary>
/// <param name="Tree">The tree. Each leaf is named after its part or its component.</param>
/// <param name="Hardware">The probability of failure of each leaf of hardware.</param>
/// <param name="Tests">The tests of each leaf of software.</param>
internal sealed record SplitTree(SystemStructure Tree, double[] Hardware, long[] Tests)
{
    /// <param name="structure">The system.</param>
    /// <param name="tests">The tests of each component, or null for one that has no software.</param>
    /// <param name="hardware">The probability of failure of each part's hardware.</param>
    public static SplitTree Of(SystemStructure structure, IReadOnlyList<long?> tests, double[] hardware)
    {
        var parts = structure.Parts;
        List<string> leaves = [.. parts.Names];
        Dictionary<int, int> softwareLeafOf = [];
        foreach (var component in Enumerable.Range(0, tests.Count).Where(component => tests[component] is not null))
        {
            softwareLeafOf[component] = leaves.Count;
            leaves.Add(structure.Components[component]);
        }

        // Each part becomes a gate. These gates come first and in the parts' order, so every node moves by as much.
        List<Gate> gates = [];
        foreach (var (part, component) in parts.ComponentOf.Index())
        {
            var hasSoftware = softwareLeafOf.TryGetValue(component, out var software);
            gates.Add(new Gate(Threshold: 1, hasSoftware ? [part, software] : [part]));
        }

        foreach (var gate in parts.Gates)
        {
            gates.Add(gate with { Inputs = [.. gate.Inputs.Select(node => node + leaves.Count)] });
        }

        return new SplitTree(new SystemStructure([.. leaves], [.. gates]), hardware, [.. tests.OfType<long>()]);
    }

    /// <summary>The least tested cutset of software alone, and its tests. It is null if there is none.</summary>
    public (long Tests, ImmutableArray<string> Components)? WeakestSoftware(CutsetSearch search)
    {
        bool[] allSoftware = [.. Hardware.Select(_ => false), .. Tests.Select(_ => true)];
        if (!Tree.Fails(allSoftware))
        {
            return null;
        }

        // Hardware outweighs all the software together, so the lightest cutset has none.
        long[] weights = [.. Hardware.Select(_ => Weights.Ceiling), .. Tests];
        var cutset = search.Lightest(weights);
        return (Weights.Of(cutset, weights), [.. cutset.Select(leaf => Tree.Components[leaf])]);
    }
}
