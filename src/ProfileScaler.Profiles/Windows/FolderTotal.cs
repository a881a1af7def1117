namespace ProfileScaler.Profiles.Windows;

/// <summary>A running total of processes, by cohort.</summary>
internal sealed class FolderTotal
{
    private readonly Dictionary<CohortKind, (ProfileSum Sum, List<ProcessMark> Marks)> cohorts = [];

    public void Add(CountedProcess process)
    {
        if (!cohorts.TryGetValue(process.Kind, out var cohort))
        {
            cohorts[process.Kind] = cohort = (new ProfileSum(), []);
        }

        cohort.Sum.Add(process.Profile);
        cohort.Marks.Add(process.Mark);
    }

    public Profile ToProfile() => Join(Part(hasDemandMethods: true), Part(hasDemandMethods: false));

    public ImmutableArray<Cohort> ToBaseline() =>
        [
            .. from cohort in cohorts
            let total = cohort.Value.Sum.ToProfile()
            select new Cohort(
                cohort.Key,
                [.. cohort.Value.Marks],
                total.Demands,
                [.. total.Assemblies.Select(build => new BuildTotal(build.Packed.Id, build.Demands, build.Counts))]
            ),
        ];

    public Profile Part(bool hasDemandMethods) =>
        ProfileSum.Of(
            cohorts
                .Where(cohort => cohort.Key.HasDemandMethods == hasDemandMethods)
                .Select(cohort => cohort.Value.Sum.ToProfile())
        );

    /// <summary>Beside processes that have demand methods, the others are helpers that serve the same demands and add none.</summary>
    public static Profile Join(Profile marked, Profile unmarked)
    {
        if (marked.DemandSources == 0)
        {
            return unmarked;
        }

        var total = ProfileSum.Of([
            marked,
            unmarked.Throughout(marked.Demands) with
            {
                Demands = 0,
                DemandSources = 0,
            },
        ]);
        return total with
        {
            Assemblies =
            [
                .. total.Assemblies.Select(assembly =>
                    assembly with
                    {
                        Demands = Math.Min(marked.Demands, assembly.Demands),
                    }
                ),
            ],
        };
    }
}
