namespace ProfileScaler.Profiles.Formats;

/// <summary>The part of a <c>.psprof</c> file that is neither map nor counts.</summary>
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
