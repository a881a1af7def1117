namespace ProfileScaler.Reliability.Systems;

/// <summary>A node of a <see cref="DecisionDiagram"/>, which asks whether one leaf of the module has failed.</summary>
/// <param name="Leaf">The index of that leaf in the module.</param>
/// <param name="IfWorking">The node to go to if the leaf works.</param>
/// <param name="IfFailed">The node to go to if it has failed.</param>
internal readonly record struct DiagramBranch(int Leaf, int IfWorking, int IfFailed);
