namespace ProfileScaler.Profiles.Tables;

/// <summary>The parts of a per-test profile, as counts by segment id. Counts of zero are left out.</summary>
internal sealed class PartsBySegment(Profile profile)
{
    private readonly Dictionary<string, string[]> ids = profile.Assemblies.ToDictionary(
        build => build.Packed.Id,
        build =>
            build
                .Map.Methods.SelectMany(method =>
                    method.Segments.Select((_, index) => build.Map.SegmentId(method, index))
                )
                .ToArray()
    );

    public IEnumerable<KeyValuePair<string, long>> Of(TestPart test) => Total(Entries(test));

    /// <summary>What is left of the whole when every test's part is taken away.</summary>
    public IEnumerable<KeyValuePair<string, long>> Fixture() =>
        Total(
            profile
                .Assemblies.SelectMany(build => ids[build.Packed.Id].Zip(build.Counts))
                .Concat(profile.Tests.SelectMany(Entries).Select(entry => (entry.Id, -entry.Count)))
        );

    private IEnumerable<(string Id, long Count)> Entries(TestPart test) =>
        test.Counts.SelectMany(build => build.Indices.Select(index => ids[build.MapId][index]).Zip(build.Counts));

    private static IEnumerable<KeyValuePair<string, long>> Total(IEnumerable<(string Id, long Count)> entries) =>
        entries
            .AggregateBy(entry => entry.Id, 0L, (total, entry) => total + entry.Count)
            .Where(total => total.Value != 0);
}
