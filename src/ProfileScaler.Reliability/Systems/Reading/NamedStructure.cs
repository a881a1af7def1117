namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>A structure, with what ties its components to the user's tables.</summary>
/// <param name="Structure">The structure, in which identical components are one.</param>
/// <param name="Members">For each of its components, the model's components that it stands for.</param>
/// <param name="Names">The model's components.</param>
internal sealed record NamedStructure(
    SystemStructure Structure,
    ImmutableArray<ImmutableArray<string>> Members,
    ComponentNames Names
);
