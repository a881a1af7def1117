namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>A system's structure, with the names that tie its components to the user's tables.</summary>
/// <param name="Structure">The structure, in which each group of identical components is one component.</param>
/// <param name="Members">
/// For each component of the structure, the names of the model's components that it stands for. That is one name,
/// unless the user declared several to be identical.
/// </param>
/// <param name="Names">The names and labels of the model's components.</param>
internal sealed record NamedStructure(
    SystemStructure Structure,
    ImmutableArray<ImmutableArray<string>> Members,
    ComponentNames Names
)
{
    /// <summary>The names of the components that the user declared to have no software.</summary>
    public ImmutableHashSet<string> HardwareOnly { get; init; } = [];

    /// <summary>The names of the other components, in the model's order.</summary>
    public IEnumerable<string> WithSoftware => Names.All.Where(name => !HardwareOnly.Contains(name));
}
