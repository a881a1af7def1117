namespace ProfileScaler.Profiles;

/// <summary>The part of a profile's counts that one test case ran.</summary>
/// <param name="Name">Its full name, with the arguments of a parameterised test's case.</param>
/// <param name="Runs">How many times it ran.</param>
/// <param name="Duration">How long those runs took together.</param>
/// <param name="Counts">Its counts in each build that it touched.</param>
internal sealed record TestPart(string Name, long Runs, TimeSpan Duration, ImmutableArray<SparseCounts> Counts)
{
    /// <summary>Adds further runs of the same test case.</summary>
    public TestPart Plus(TestPart other)
    {
        var runs = checked(Runs + other.Runs);
        var duration = Duration + other.Duration;
        var countsByBuild = Counts
            .Concat(other.Counts)
            .GroupBy(counts => counts.MapId)
            .OrderBy(build => build.Key, StringComparer.Ordinal);
        return new TestPart(Name, runs, duration, [.. countsByBuild.Select(SparseCounts.Sum)]);
    }
}

/// <summary>Those counts of one build that are not zero.</summary>
/// <param name="MapId">The id of the build's map.</param>
/// <param name="Indices">The positions of those counts among all the build's counts, in ascending order.</param>
/// <param name="Counts">The count at each of those positions.</param>
internal sealed record SparseCounts(string MapId, int[] Indices, long[] Counts)
{
    /// <summary>Adds up counts of one build, which are grouped by its map's id.</summary>
    public static SparseCounts Sum(IGrouping<string, SparseCounts> parts)
    {
        var totalByIndex = new Dictionary<int, long>();
        foreach (var part in parts)
        {
            foreach (var (index, count) in part.Indices.Zip(part.Counts))
            {
                totalByIndex[index] = checked(totalByIndex.GetValueOrDefault(index) + count);
            }
        }

        var indices = totalByIndex.Keys.Order().ToArray();
        var counts = Array.ConvertAll(indices, index => totalByIndex[index]);
        return new SparseCounts(parts.Key, indices, counts);
    }
}
