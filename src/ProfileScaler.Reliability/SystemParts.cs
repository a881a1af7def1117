namespace ProfileScaler.Reliability;

/// <summary>
/// A system before its identical components are merged. They share their software but not their hardware, so each is
/// still a part of its own here.
/// </summary>
/// <param name="Names">The name of each part.</param>
/// <param name="ComponentOf">For each part, the index of the merged component that it belongs to.</param>
/// <param name="Gates">The fault tree, numbered as in <see cref="SystemStructure"/> with parts as leaves.</param>
internal sealed record SystemParts(
    ImmutableArray<string> Names,
    ImmutableArray<int> ComponentOf,
    ImmutableArray<Gate> Gates
)
{
    /// <summary>The parts that an Open-PSA model puts in a common-cause group.</summary>
    public ImmutableArray<string> WithCommonCause { get; init; } = [];
}
