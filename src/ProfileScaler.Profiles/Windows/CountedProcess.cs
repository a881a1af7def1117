using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Profiles.Formats;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Windows;

/// <summary>All that one process has done since it started, as a profile.</summary>
internal sealed record CountedProcess(ProcessProgress Progress, Profile Profile)
{
    public ProcessKind Kind =>
        new(Ended: Progress.State != ProcessState.Running, HasDemandMethods: Profile.DemandSources.AreCounted());

    /// <summary>The requests that each glob of <c>--exclude-path</c> matched. The profile lacks them.</summary>
    public IReadOnlyList<AssemblyCounts> LeftOutRequests { get; init; } = [];

    /// <summary>Each request or call of a demand method is a demand. A process with neither is one.</summary>
    /// <param name="snapshots">The content of its counter files: one for each of its AppDomains.</param>
    /// <param name="maps">The maps that have been read so far.</param>
    /// <exception cref="InvalidDataException">A map is damaged, or its counts do not fit it.</exception>
    public static CountedProcess Of(IReadOnlyList<ProcessSnapshot> snapshots, MapCache maps)
    {
        var modules = BuildsIn(snapshots, maps);
        var builds = modules.FindAll(module => !module.Map.CountsLeftOutRequests());

        // A plug-in that was instrumented apart can have demand methods, which a request must not count a second time.
        var requests = builds.FindAll(build => build.Map.CountsRequests());
        var demandCalls = CallsOfEachDemandMethod(requests.Count > 0 ? requests : builds);
        var followsTwoKinds = demandCalls.Count < CallsOfEachDemandMethod(builds).Count;
        var countedSource = requests.Count > 0 ? DemandSources.Requests : DemandSources.DemandMethods;
        var hasDemandMethods = demandCalls.Count > 0;
        var demands = hasDemandMethods ? demandCalls.Sum() : 1;
        var buildsWithDemands = builds.Select(build => build with { Demands = demands });

        var progress = ProgressOf(snapshots);
        var profile = new Profile([.. buildsWithDemands], demands)
        {
            DemandSources = hasDemandMethods ? countedSource : DemandSources.Runs,
            Failures = snapshots.Any(snapshot => snapshot.State == ProcessState.Failed) ? 1 : 0,
            Complete = snapshots.All(snapshot => snapshot.State != ProcessState.Running && !snapshot.LostCounts),

            // Each AppDomain runs its own initialisation.
            Processes = snapshots.Count,
            Stretches = [new Stretch(progress.Id, From: 0, To: progress.Executions)],
            KeptDemands = [.. snapshots.SelectMany(ProcessReach.KeptIn)],
        };
        var ofOneKind = followsTwoKinds ? profile.WithoutRecordedReach() : profile;
        var withReach = hasDemandMethods ? WithAnyFreeReach(ofOneKind) : ImpliedReach.AsOneDemand(ofOneKind);
        return new CountedProcess(progress, withReach)
        {
            LeftOutRequests = modules.FindAll(module => module.Map.CountsLeftOutRequests()),
        };
    }

    /// <summary>A process that has served one demand, or none, needs no following to know its reach.</summary>
    private static Profile WithAnyFreeReach(Profile profile)
    {
        if (profile.Demands > 0 || profile.Assemblies.Any(build => build.Reach is not null))
        {
            return ImpliedReach.AddTo(profile);
        }

        var builds = profile.Assemblies.Select(build =>
            build with
            {
                Reach = ReachCounts.None(build.Counts.Length).WithOutsideWork(build.Counts),
            }
        );
        return profile with { Assemblies = [.. builds] };
    }

    private static List<AssemblyCounts> BuildsIn(IReadOnlyList<ProcessSnapshot> snapshots, MapCache maps)
    {
        var builds =
            from snapshot in snapshots
            from module in snapshot.Modules
            let build = maps.Counts(module.MapId, module.Map, module.Counts, demands: 0)
            select build with
            {
                Reach = ProcessReach.Of(snapshot, module),
            };

        // Several AppDomains can load one assembly.
        return snapshots.Count == 1
            ? [.. builds]
            : [.. ProfileSum.Of([new Profile([.. builds], demands: 0)]).Assemblies];
    }

    // A process is running for as long as any of its AppDomains is, unless one has seen it crash.
    private static ProcessProgress ProgressOf(IReadOnlyList<ProcessSnapshot> snapshots)
    {
        var states = snapshots.Select(snapshot => snapshot.State).ToList();
        var isRunning = states.Contains(ProcessState.Running) && !states.Contains(ProcessState.Failed);
        var state = isRunning ? ProcessState.Running : states.Aggregate(ProcessStates.MoreFinal);
        var executions = snapshots
            .Select(LatestSnapshots.Executions)
            .Aggregate((sum, more) => sum + Math.Min(more, long.MaxValue - sum));

        // AppDomains number their demands apart, so a later window takes all of their demands after the least number.
        var followedDemands = snapshots.Min(snapshot => snapshot.Reach?.Demands ?? 0);
        return new ProcessProgress(
            ProcessIdentity.ProcessOf(snapshots[0].ProcessId),
            executions,
            state,
            followedDemands
        );
    }

    private static List<long> CallsOfEachDemandMethod(List<AssemblyCounts> builds)
    {
        var methods = builds.SelectMany(build => build.Methods());
        var demandMethods = methods.Where(counted => counted.Method.IsDemand);

        // A method's first segment runs exactly once for each call.
        return [.. demandMethods.Select(counted => counted.Counts[0])];
    }
}
