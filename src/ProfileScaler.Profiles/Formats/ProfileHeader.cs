namespace ProfileScaler.Profiles.Formats;

/// <summary>
/// The JSON at the start of a <c>.psprof</c> file. Each property stores the one of the same name in
/// <see cref="Profile"/>.
/// </summary>
internal sealed record ProfileHeader(
    long Demands,
    DemandSources DemandSources,
    long Failures,
    long Processes,
    bool Complete,
    ImmutableArray<Label> Labels
)
{
    public long? PassedTests { get; init; }

    public double? Seconds { get; init; }

    public bool CountsTwice { get; init; }
}
