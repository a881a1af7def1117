using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Windows;

/// <summary>
/// Processes of one kind, with all that they had counted when their folder was collected.
/// One total for them all keeps a profile small however many they are.
/// </summary>
internal sealed record Cohort(
    CohortKind Kind,
    ImmutableArray<ProcessMark> Processes,
    long Demands,
    ImmutableArray<BuildTotal> Builds
);

/// <summary>Ended processes are kept apart so that their files can be deleted, and those with demand methods because they alone give T.</summary>
internal readonly record struct CohortKind(bool Ended, bool HasDemandMethods);

/// <summary>How far one process had got.</summary>
internal sealed record ProcessMark(string Id, long Executions, ProcessState State);

internal sealed record BuildTotal(string MapId, long Demands, long[] Counts);
