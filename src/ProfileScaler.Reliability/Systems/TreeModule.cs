namespace ProfileScaler.Reliability.Systems;

/// <summary>A gate whose subtree shares nothing with the rest of the fault tree, and so can be solved alone.</summary>
/// <param name="Root">The gate's node in the whole tree.</param>
/// <param name="Leaves">
/// Its components and the roots of the modules just inside it, as nodes of the whole tree, in depth-first order.
/// </param>
/// <param name="Gates">
/// Its gates, of which the root is last. Their inputs are numbered within the module: the leaves, and then the gates.
/// </param>
internal sealed record TreeModule(int Root, int[] Leaves, Gate[] Gates)
{
    /// <summary>The module with failing and working exchanged. Its cutsets are this one's success paths.</summary>
    public TreeModule Dual() => this with { Gates = Array.ConvertAll(Gates, DualOf) };

    /// <summary>A gate that fails when k of its m inputs fail works when m − k + 1 of them work.</summary>
    private static Gate DualOf(Gate gate) => gate with { Threshold = gate.Inputs.Length - gate.Threshold + 1 };
}
