namespace ProfileScaler.Reliability;

/// <summary>A gate of a fault tree, which fails when at least some number of its inputs fail.</summary>
/// <param name="Threshold">That number: 1 for OR, all the inputs for AND, and anything between for a vote.</param>
/// <param name="Inputs">
/// The components and gates below it, as node numbers (see <see cref="SystemStructure"/>).
/// An input that is listed twice counts twice, as when two channels of a vote are identical.
/// </param>
internal sealed record Gate(int Threshold, ImmutableArray<int> Inputs)
{
    public bool IsOr => Threshold == 1;

    /// <summary>Whether every input must fail. A gate with one input is both OR and AND.</summary>
    public bool IsAnd => Threshold == Inputs.Length;
}
