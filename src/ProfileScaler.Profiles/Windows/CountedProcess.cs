using ProfileScaler.Profiles.Formats;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Windows;

/// <summary>One counter file, as a profile of its process from the start.</summary>
internal sealed record CountedProcess(ProcessMark Mark, Profile Profile)
{
    public CohortKind Kind =>
        new(Mark.State != ProcessState.Running, Profile.DemandSources == DemandSources.DemandMethods);

    public static CountedProcess Of(ProcessSnapshot snapshot, MapCache maps)
    {
        var assemblies = snapshot.Modules.ConvertAll(module =>
            maps.Counts(module.MapId, module.Map, module.Counts, demands: 0)
        );
        var entries = assemblies
            .SelectMany(assembly => assembly.Methods())
            .Where(entry => entry.Method.IsDemand)
            .Select(entry => entry.Counts[0])
            .ToList();
        var demands = entries.Count > 0 ? entries.Sum() : 1;
        var mark = new ProcessMark(snapshot.ProcessId, LatestSnapshots.Executions(snapshot), snapshot.State);
        return new(
            mark,
            new Profile([.. assemblies.Select(assembly => assembly with { Demands = demands })], demands)
            {
                DemandSources = entries.Count > 0 ? DemandSources.DemandMethods : DemandSources.Runs,
                Failures = snapshot.State == ProcessState.Failed ? 1 : 0,
                Complete = snapshot.State != ProcessState.Running && !snapshot.LostCounts,
                Stretches = [new Stretch(mark.Id, 0, mark.Executions)],
            }
        );
    }
}
