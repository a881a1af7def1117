using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Matching;

namespace ProfileScaler.Scaling.Recommending;

/// <summary>Something that the user can run again: a test, or one demand of a scenario.</summary>
/// <param name="Name">A test's full name, or a profile's file name.</param>
/// <param name="Segments">The segments that it runs, by their place in the scope.</param>
/// <param name="Executions">Their executions in one run.</param>
/// <param name="Demands">The demands in one run.</param>
/// <param name="Seconds">The time of one run, if it was recorded.</param>
internal sealed record Candidate(string Name, int[] Segments, double[] Executions, double Demands, double? Seconds)
{
    /// <param name="source">A scenario, or a suite recorded per test.</param>
    /// <param name="scope">Each segment's place, by id, for the segments that have a length.</param>
    public static IEnumerable<Candidate> In(Alignment source, Dictionary<string, int> scope) =>
        source.Table.Recording is { Tests.IsEmpty: false } suite
            ? TestsOf(suite, source.Aliases, scope)
            : [Scenario(source.Table, scope)];

    // A table of counts with no T is one run.
    private static Candidate Scenario(SegmentTable table, Dictionary<string, int> scope) =>
        Of(
            Path.GetFileName(table.Name),
            table.Rows.Select(row =>
                (
                    scope.GetValueOrDefault(row.Segment.Id, -1),
                    row.Count / (double?)table.Demands ?? row.Rate ?? row.Count.GetValueOrDefault()
                )
            ),
            demands: 1,
            table.Recording?.Seconds / table.Demands
        );

    private static IEnumerable<Candidate> TestsOf(
        Profile suite,
        ILookup<(string MapId, int Counter), string> aliases,
        Dictionary<string, int> scope
    )
    {
        var builds = suite.Assemblies.ToDictionary(
            build => build.Packed.Id,
            build =>
                build
                    .Map.Methods.SelectMany(method =>
                        method.Segments.Select(
                            (_, index) =>
                                (
                                    Place: scope.GetValueOrDefault(build.Map.SegmentId(method, index), -1),
                                    IsDemand: index == 0 && method.IsDemand
                                )
                        )
                    )
                    .ToArray()
        );
        return suite.Tests.Select(test =>
        {
            var counts = test
                .Counts.SelectMany(part =>
                    part.Indices.Zip(part.Counts, (index, count) =>
                        (Segment: builds[part.MapId][index], PerRun: count / (double)test.Runs)
                    )
                )
                .ToList();
            var demands =
                suite.DemandSources == DemandSources.DemandMethods
                    ? counts.Where(entry => entry.Segment.IsDemand).Sum(entry => entry.PerRun)
                    : 1;
            var inOtherBuild =
                aliases.Count == 0
                    ? []
                    : test.Counts.SelectMany(part =>
                        part.Indices.Zip(part.Counts)
                            .SelectMany(
                                entry => aliases[(part.MapId, entry.First)],
                                (entry, id) => (scope.GetValueOrDefault(id, -1), entry.Second / (double)test.Runs)
                            )
                    );
            return Of(
                test.Name,
                counts.Select(entry => (entry.Segment.Place, entry.PerRun)).Concat(inOtherBuild),
                Math.Max(1, demands),
                test.Duration.TotalSeconds / test.Runs
            );
        });
    }

    private static Candidate Of(
        string name,
        IEnumerable<(int Place, double Executions)> counts,
        double demands,
        double? seconds
    )
    {
        var ran = counts.Where(entry => entry.Place >= 0 && entry.Executions > 0).ToList();
        return new Candidate(
            name,
            [.. ran.Select(entry => entry.Place)],
            [.. ran.Select(entry => entry.Executions)],
            demands,
            seconds
        );
    }
}
