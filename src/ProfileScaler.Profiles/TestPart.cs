namespace ProfileScaler.Profiles;

/// <summary>What one test case ran.</summary>
/// <param name="Name">Its full name, with the arguments of a theory's case.</param>
/// <param name="Runs">How many times it ran.</param>
/// <param name="Duration">How long those runs took together.</param>
/// <param name="Counts">Its counts in each build that it touched.</param>
internal sealed record TestPart(string Name, long Runs, TimeSpan Duration, ImmutableArray<SparseCounts> Counts)
{
    public TestPart Plus(TestPart other) =>
        new(
            Name,
            checked(Runs + other.Runs),
            Duration + other.Duration,
            [
                .. Counts
                    .Concat(other.Counts)
                    .GroupBy(build => build.MapId)
                    .OrderBy(builds => builds.Key, StringComparer.Ordinal)
                    .Select(SparseCounts.Sum),
            ]
        );
}

/// <summary>The counts of one build that are not zero, by ascending index.</summary>
internal sealed record SparseCounts(string MapId, int[] Indices, long[] Counts)
{
    public static SparseCounts Sum(IGrouping<string, SparseCounts> parts)
    {
        var totals = parts
            .SelectMany(part => part.Indices.Zip(part.Counts))
            .AggregateBy(entry => entry.First, 0L, (total, entry) => checked(total + entry.Second))
            .OrderBy(entry => entry.Key)
            .ToList();
        return new(parts.Key, [.. totals.Select(entry => entry.Key)], [.. totals.Select(entry => entry.Value)]);
    }
}
