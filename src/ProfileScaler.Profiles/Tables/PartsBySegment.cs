namespace ProfileScaler.Profiles.Tables;

/// <summary>
/// Splits a profile that was recorded per test into what each test ran and what ran outside any test. Each part is
/// given as counts by segment id, with counts of zero left out.
/// </summary>
internal sealed class PartsBySegment(Profile profile)
{
    private readonly Dictionary<string, string[]> segmentIdsByMap = profile.Assemblies.ToDictionary(
        build => build.Packed.Id,
        build => build.SegmentIds()
    );

    /// <summary>What one test ran.</summary>
    public IEnumerable<KeyValuePair<string, long>> Of(TestPart test) => SumBySegment(CountsOf(test));

    /// <summary>What is left of the whole when every test's part is taken away, such as shared set-up.</summary>
    public IEnumerable<KeyValuePair<string, long>> Fixture()
    {
        var whole = profile.Assemblies.SelectMany(CountsOf);
        var inTests = profile.Tests.SelectMany(CountsOf);
        var negated = inTests.Select(entry => entry with { Count = -entry.Count });
        return SumBySegment(whole.Concat(negated));
    }

    private static IEnumerable<KeyValuePair<string, long>> SumBySegment(IEnumerable<SegmentCount> entries)
    {
        var totals = entries.AggregateBy(entry => entry.Id, seed: 0L, (total, entry) => total + entry.Count);
        return totals.Where(total => total.Value != 0);
    }

    private IEnumerable<SegmentCount> CountsOf(AssemblyCounts build) =>
        segmentIdsByMap[build.Packed.Id].Zip(build.Counts, (id, count) => new SegmentCount(id, count));

    private IEnumerable<SegmentCount> CountsOf(TestPart test)
    {
        foreach (var build in test.Counts)
        {
            foreach (var (index, count) in build.Indices.Zip(build.Counts))
            {
                yield return new SegmentCount(segmentIdsByMap[build.MapId][index], count);
            }
        }
    }

    /// <summary>A number of executions of the segment that has a given id.</summary>
    private readonly record struct SegmentCount(string Id, long Count);
}
