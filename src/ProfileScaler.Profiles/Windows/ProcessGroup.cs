using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Windows;

/// <summary>
/// The processes of one kind in a counter folder, with all that they had counted when the folder was collected.
/// Their counts are kept as one total, so that a profile stays small however many processes there are.
/// </summary>
/// <param name="Kind">What the processes have in common.</param>
/// <param name="Processes">How far each process had got.</param>
/// <param name="Demands">The demands that they had served between them.</param>
/// <param name="Builds">Their total counts in each build of each assembly.</param>
internal sealed record ProcessGroup(
    ProcessKind Kind,
    ImmutableArray<ProcessProgress> Processes,
    long Demands,
    ImmutableArray<BuildTotal> Builds
);

/// <summary>The two facts by which a folder's processes are sorted into at most four groups.</summary>
/// <param name="Ended">
/// Whether the process had ended. Such processes are kept apart so that the user can delete their counter files.
/// </param>
/// <param name="HasDemandMethods">
/// Whether the process had loaded a method whose calls count as demands. Where there are such processes, they alone
/// give the number of demands.
/// </param>
internal readonly record struct ProcessKind(bool Ended, bool HasDemandMethods);

/// <summary>How far one process had got when it wrote its counter file.</summary>
/// <param name="Id">The random id that the process gave itself.</param>
/// <param name="Executions">The sum of all its counts. It never falls, so it serves as the process's clock.</param>
/// <param name="State">Whether it was running, or how it had ended.</param>
/// <param name="FollowedDemands">How many of its demands had been followed to their end.</param>
internal sealed record ProcessProgress(string Id, long Executions, ProcessState State, long FollowedDemands);

/// <summary>What a group of processes had counted in one build of one assembly, since each of them started.</summary>
internal sealed record BuildTotal(string MapId, long Demands, long[] Counts, ReachCounts? Reach);
