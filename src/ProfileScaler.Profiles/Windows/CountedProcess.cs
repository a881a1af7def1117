using ProfileScaler.Profiles.Formats;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Windows;

/// <summary>The content of one counter file, as a profile of all that its process has done since it started.</summary>
internal sealed record CountedProcess(ProcessProgress Progress, Profile Profile)
{
    public ProcessKind Kind =>
        new(
            Ended: Progress.State != ProcessState.Running,
            HasDemandMethods: Profile.DemandSources == DemandSources.DemandMethods
        );

    /// <summary>Each call of a demand method is one demand. A process with no such method is one demand.</summary>
    /// <exception cref="InvalidDataException">A map is damaged, or its counts do not fit it.</exception>
    public static CountedProcess Of(ProcessSnapshot snapshot, MapCache maps)
    {
        var builds = snapshot.Modules.ConvertAll(module =>
            maps.Counts(module.MapId, module.Map, module.Counts, demands: 0)
        );
        var demandCalls = CallsOfEachDemandMethod(builds);
        var hasDemandMethods = demandCalls.Count > 0;
        var demands = hasDemandMethods ? demandCalls.Sum() : 1;
        var buildsWithDemands = builds.Select(build => build with { Demands = demands });

        var progress = new ProcessProgress(snapshot.ProcessId, LatestSnapshots.Executions(snapshot), snapshot.State);
        var profile = new Profile([.. buildsWithDemands], demands)
        {
            DemandSources = hasDemandMethods ? DemandSources.DemandMethods : DemandSources.Runs,
            Failures = snapshot.State == ProcessState.Failed ? 1 : 0,
            Complete = snapshot.State != ProcessState.Running && !snapshot.LostCounts,
            Stretches = [new Stretch(progress.Id, From: 0, To: progress.Executions)],
        };
        return new CountedProcess(progress, profile);
    }

    private static List<long> CallsOfEachDemandMethod(List<AssemblyCounts> builds)
    {
        var methods = builds.SelectMany(build => build.Methods());
        var demandMethods = methods.Where(counted => counted.Method.IsDemand);

        // A method's first segment runs exactly once for each call.
        return [.. demandMethods.Select(counted => counted.Counts[0])];
    }
}
