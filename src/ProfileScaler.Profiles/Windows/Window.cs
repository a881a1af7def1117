using ProfileScaler.Input;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Windows;

/// <summary>What a folder's processes counted after an earlier profile. It is exact, or it is refused.</summary>
internal sealed class Window(string folder, string since, ImmutableArray<Cohort> baseline)
{
    private const string StartAgain = "Put the files back, or collect without --since to start a new series.";

    private readonly Dictionary<string, (ProcessMark Mark, CohortKind Kind)> earlier = baseline
        .SelectMany(cohort => cohort.Processes, (cohort, mark) => (Mark: mark, cohort.Kind))
        .DistinctBy(entry => entry.Mark.Id)
        .ToDictionary(entry => entry.Mark.Id);

    private readonly Dictionary<CohortKind, ProfileSum> idle = [];
    private readonly FolderTotal active = new();
    private readonly HashSet<CohortKind> advanced = [];
    private readonly HashSet<string> present = [];
    private readonly List<Stretch> stretches = [];
    private long failures;

    public void Add(CountedProcess process)
    {
        var now = process.Mark;
        var known = earlier.TryGetValue(now.Id, out var then);
        var from = known ? then.Mark.Executions : 0;
        if (now.Executions < from)
        {
            throw new BadInputException(
                $"The counter file of process {now.Id} in {folder} is older than {since}. Copy the latest files there."
            );
        }

        present.Add(now.Id);
        stretches.Add(new Stretch(now.Id, from, now.Executions));
        failures += now.State == ProcessState.Failed && then.Mark?.State != ProcessState.Failed ? 1 : 0;
        if (known && now.Executions == from)
        {
            idle.TryAdd(then.Kind, new ProfileSum());
            idle[then.Kind].Add(process.Profile);
            return;
        }

        if (known)
        {
            advanced.Add(
                then.Kind.HasDemandMethods == process.Kind.HasDemandMethods
                    ? then.Kind
                    : throw new BadInputException(
                        $"Process {now.Id} had not loaded its demand methods when {since} was collected. Collect without --since to start a new series."
                    )
            );
        }

        active.Add(process);
    }

    public Profile ToProfile(bool someFilesDamaged, bool demandsGiven)
    {
        RequireFiles(someFilesDamaged);
        if (stretches.All(stretch => stretch.From == stretch.To))
        {
            var failed = failures > 0 ? " A process has failed meanwhile, which the next window will count." : "";
            throw new BadInputException(
                $"Nothing was counted in {folder} after {since}.{failed} Collect again later, with the same --since."
            );
        }

        var window = FolderTotal.Join(Growth(hasDemandMethods: true), Growth(hasDemandMethods: false));
        return window.DemandSources == DemandSources.Runs && advanced.Count > 0 && !demandsGiven
            ? throw new BadInputException(
                $"The window after {since} holds only part of a process, which is not a demand. Give --demands N, or instrument with --demand."
            )
            : window with
            {
                Failures = failures,
                Stretches = Stretch.Union(stretches).Stretches,
            };
    }

    // A cohort's total cannot be split, so a file may go only if its process had ended and none of its cohort has counted since.
    private void RequireFiles(bool someFilesDamaged)
    {
        var gone = earlier.Values.Where(entry => !present.Contains(entry.Mark.Id)).ToList();
        if (gone.Count == earlier.Count)
        {
            throw new BadInputException(
                $"{folder} has none of the processes in {since}: it is from another folder, or its counter files are gone. {StartAgain}"
            );
        }

        if (
            gone.Find(entry => someFilesDamaged || !entry.Kind.Ended || advanced.Contains(entry.Kind)).Mark is
            { } needed
        )
        {
            throw new BadInputException(
                $"{since} covers {needed.Id}{Recording.CounterFileExtension}, which is gone from {folder} or damaged, so the window would not be exact. {StartAgain}"
            );
        }
    }

    // What the active processes had counted before is their cohort's total, less that of its idle members.
    private Profile Growth(bool hasDemandMethods)
    {
        var growth = active.Part(hasDemandMethods);
        foreach (
            var cohort in baseline.Where(cohort =>
                cohort.Kind.HasDemandMethods == hasDemandMethods && advanced.Contains(cohort.Kind)
            )
        )
        {
            var unchanged = idle.GetValueOrDefault(cohort.Kind, new ProfileSum()).ToProfile();
            growth = growth with
            {
                Demands = growth.Demands - (hasDemandMethods ? cohort.Demands - unchanged.Demands : 0),
                Assemblies = [.. growth.Assemblies.Select(build => Less(build, cohort, unchanged))],
            };
        }

        return growth;
    }

    private AssemblyCounts Less(AssemblyCounts build, Cohort cohort, Profile unchanged)
    {
        if (cohort.Builds.FirstOrDefault(total => total.MapId == build.Packed.Id) is not { } before)
        {
            return build;
        }

        var idleBuild = unchanged.Assemblies.FirstOrDefault(other => other.Packed.Id == build.Packed.Id);
        long[] counts =
        [
            .. build
                .Counts.Zip(before.Counts)
                .Select((pair, i) => pair.First - (pair.Second - (idleBuild?.Counts[i] ?? 0))),
        ];
        var demands = build.Demands - (cohort.Kind.HasDemandMethods ? before.Demands - (idleBuild?.Demands ?? 0) : 0);
        return counts.Length == build.Counts.Length && counts.All(count => count >= 0)
            ? new AssemblyCounts(build.Packed, counts, demands)
            : throw new BadInputException(
                $"Some counts in {folder} are lower than in {since}, so they are not of the same processes. {StartAgain}"
            );
    }
}
