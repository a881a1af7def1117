using ProfileScaler.Input;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Windows;

/// <summary>
/// Computes a window of time: what the processes of a counter folder have counted since an earlier profile was
/// collected from it. The method is the project's own; see docs/how-to/record-the-field.md.
/// <para>
/// A counter file holds its process's counts from the start, so a window is a subtraction. The earlier profile carries
/// a <em>baseline</em>: the total counts of each <see cref="ProcessGroup"/> at that time, and how far each process had
/// got. A process is <em>idle</em> if it has counted nothing since, and <em>active</em> if it has, or is new.
/// An idle process's file still holds the counts that went into the baseline, so:
/// </para>
/// <code>window = active processes now - (their groups in the baseline - the idle members of those groups)</code>
/// <para>The counts are exact. If a file that the subtraction needs is missing or old, the window is refused.</para>
/// </summary>
/// <param name="folder">The counter folder, for messages.</param>
/// <param name="since">The path of the earlier profile, for messages.</param>
/// <param name="baseline">The baseline that the earlier profile carries.</param>
internal sealed class Window(string folder, string since, ImmutableArray<ProcessGroup> baseline)
{
    private const string StartAgain = "Put the files back, or collect without --since to start a new series.";

    private readonly Dictionary<string, EarlierProcess> earlierById = IndexById(baseline);
    private readonly FolderTotal active = new();

    // These two name a group by the kind that its processes had in the baseline, though some may have ended since.
    private readonly Dictionary<ProcessKind, ProfileSum> idleByGroup = [];
    private readonly HashSet<ProcessKind> groupsWithActiveMembers = [];

    private readonly HashSet<string> idsInFolder = [];
    private readonly List<Stretch> stretches = [];
    private long newFailures;

    /// <summary>Takes in one process, as its counter file shows it now.</summary>
    public void Add(CountedProcess process)
    {
        var now = process.Progress;
        var earlier = earlierById.GetValueOrDefault(now.Id);
        var executionsBefore = earlier?.Progress.Executions ?? 0;
        if (now.Executions < executionsBefore)
        {
            throw new BadInputException(
                $"The counter file of process {now.Id} in {folder} is older than {since}. Copy the latest files there."
            );
        }

        idsInFolder.Add(now.Id);
        stretches.Add(new Stretch(now.Id, executionsBefore, now.Executions));
        var hadFailedBefore = earlier?.Progress.State == ProcessState.Failed;
        if (now.State == ProcessState.Failed && !hadFailedBefore)
        {
            newFailures++;
        }

        if (earlier is null)
        {
            active.Add(process);
        }
        else if (now.Executions == executionsBefore)
        {
            idleByGroup.TryAdd(earlier.Kind, new ProfileSum());
            idleByGroup[earlier.Kind].Add(process.Profile);
        }
        else
        {
            RequireSameSortOfDemand(earlier, process);
            groupsWithActiveMembers.Add(earlier.Kind);
            active.Add(WithOnlyLaterDemands(process, earlier.Progress));
        }
    }

    /// <summary>The profile of the window, once every process in the folder has been added.</summary>
    /// <param name="someFilesDamaged">Whether any counter file could not be read.</param>
    /// <param name="demandsGiven">Whether the user has stated the window's number of demands.</param>
    /// <exception cref="BadInputException">The window is empty, or cannot be exact.</exception>
    public Profile ToProfile(bool someFilesDamaged, bool demandsGiven)
    {
        RequireNeededFiles(someFilesDamaged);
        RequireSomethingCounted();

        var window = FolderTotal.Join(CountedSince(hasDemandMethods: true), CountedSince(hasDemandMethods: false));
        var aDemandIsAWholeProcess = window.DemandSources == DemandSources.Runs;
        var holdsPartOfAProcess = groupsWithActiveMembers.Count > 0;
        if (aDemandIsAWholeProcess && holdsPartOfAProcess && !demandsGiven)
        {
            throw new BadInputException(
                $"The window after {since} holds only part of a process, which is not a demand. "
                    + "Give --demands N, or instrument with --demand or --requests."
            );
        }

        var withValidReach = aDemandIsAWholeProcess && holdsPartOfAProcess ? window.WithoutRecordedReach() : window;
        return withValidReach with { Failures = newFailures, Stretches = Stretch.Union(stretches).Stretches };
    }

    private static CountedProcess WithOnlyLaterDemands(CountedProcess process, ProcessProgress earlier)
    {
        var later = process.Profile.KeptDemands.Where(demand => demand.Sequence > earlier.FollowedDemands);
        var builds = process.Profile.Assemblies.Select(build =>
            build with
            {
                Reach = build.Reach?.WithoutOutsideWork(),
            }
        );
        return process with { Profile = process.Profile with { KeptDemands = [.. later], Assemblies = [.. builds] } };
    }

    /// <summary>
    /// A demand's reach falls in the window in which it ends. The result is null if any part has none.
    /// </summary>
    private static ReachCounts? ReachSince(AssemblyCounts build, BuildTotal wholeGroup, AssemblyCounts? idle)
    {
        var idleReach = idle is null ? ReachCounts.None(build.Counts.Length) : idle.Reach?.WithoutOutsideWork();
        if (wholeGroup.Reach is null || idleReach is null)
        {
            return null;
        }

        return build.Reach?.Minus(wholeGroup.Reach.Minus(idleReach));
    }

    private static Dictionary<string, EarlierProcess> IndexById(ImmutableArray<ProcessGroup> groups)
    {
        var byId = new Dictionary<string, EarlierProcess>();
        foreach (var group in groups)
        {
            foreach (var progress in group.Processes)
            {
                byId.TryAdd(progress.Id, new EarlierProcess(progress, group.Kind));
            }
        }

        return byId;
    }

    // Processes with and without demand methods are subtracted separately, so none may move from one sort to the other.
    private void RequireSameSortOfDemand(EarlierProcess earlier, CountedProcess process)
    {
        if (earlier.Kind.HasDemandMethods != process.Kind.HasDemandMethods)
        {
            throw new BadInputException(
                $"Process {process.Progress.Id} had not loaded its demand methods when {since} was collected. "
                    + "Collect without --since to start a new series."
            );
        }
    }

    private void RequireNeededFiles(bool someFilesDamaged)
    {
        var missing = earlierById.Values.Where(process => !idsInFolder.Contains(process.Progress.Id)).ToList();
        if (missing.Count == earlierById.Count)
        {
            throw new BadInputException(
                $"{folder} has none of the processes in {since}: "
                    + $"it is from another folder, or its counter files are gone. {StartAgain}"
            );
        }

        foreach (var process in missing)
        {
            // A process that was running may have counted more. And a group's total cannot be split, so to subtract
            // its active members takes the files of all the others. A damaged file could be that of any process.
            var isNeeded = !process.Kind.Ended || groupsWithActiveMembers.Contains(process.Kind);
            if (isNeeded || someFilesDamaged)
            {
                throw new BadInputException(
                    $"{since} covers {process.Progress.Id}{Recording.CounterFileExtension}, "
                        + $"which is gone from {folder} or damaged, so the window would not be exact. {StartAgain}"
                );
            }
        }
    }

    private void RequireSomethingCounted()
    {
        if (stretches.Any(stretch => stretch.From != stretch.To))
        {
            return;
        }

        var failed = newFailures > 0 ? " A process has failed meanwhile, which the next window will count." : "";
        throw new BadInputException(
            $"Nothing was counted in {folder} after {since}.{failed} Collect again later, with the same --since."
        );
    }

    /// <summary>The window's share of the processes that have demand methods, or of those that have none.</summary>
    private Profile CountedSince(bool hasDemandMethods)
    {
        var counted = active.SumOf(hasDemandMethods);
        foreach (var group in baseline)
        {
            if (group.Kind.HasDemandMethods == hasDemandMethods && groupsWithActiveMembers.Contains(group.Kind))
            {
                var idleMembers = idleByGroup.GetValueOrDefault(group.Kind, new ProfileSum()).ToProfile();
                counted = SubtractEarlierCounts(counted, group, idleMembers);
            }
        }

        return counted;
    }

    private Profile SubtractEarlierCounts(Profile counted, ProcessGroup group, Profile idleMembers)
    {
        // Without demand methods a process stands for one demand however long it runs, so none is subtracted.
        var demandsBefore = group.Kind.HasDemandMethods ? group.Demands - idleMembers.Demands : 0;
        var builds = counted.Assemblies.Select(build => SubtractEarlierCounts(build, group, idleMembers));
        return counted with { Demands = counted.Demands - demandsBefore, Assemblies = [.. builds] };
    }

    private AssemblyCounts SubtractEarlierCounts(AssemblyCounts build, ProcessGroup group, Profile idleMembers)
    {
        var wholeGroup = group.Builds.FirstOrDefault(total => total.MapId == build.Packed.Id);
        if (wholeGroup is null)
        {
            return build;
        }

        var idle = idleMembers.Assemblies.FirstOrDefault(other => other.Packed.Id == build.Packed.Id);
        var counts = new long[Math.Min(build.Counts.Length, wholeGroup.Counts.Length)];
        for (var i = 0; i < counts.Length; i++)
        {
            var countBefore = wholeGroup.Counts[i] - (idle?.Counts[i] ?? 0);
            counts[i] = build.Counts[i] - countBefore;
        }

        if (counts.Length != build.Counts.Length || counts.Any(count => count < 0))
        {
            throw new BadInputException(
                $"Some counts in {folder} are lower than in {since}, "
                    + $"so they are not of the same processes. {StartAgain}"
            );
        }

        var idleDemands = idle?.Demands ?? 0;
        var demandsBefore = group.Kind.HasDemandMethods ? wholeGroup.Demands - idleDemands : 0;
        return new AssemblyCounts(build.Packed, counts, build.Demands - demandsBefore)
        {
            Reach = ReachSince(build, wholeGroup, idle),
        };
    }

    /// <summary>A process as the baseline records it, with the kind of the group that it was in.</summary>
    private sealed record EarlierProcess(ProcessProgress Progress, ProcessKind Kind);
}
