namespace ProfileScaler.Profiles.ByDemand;

/// <summary>
/// The single demands of a running total of profiles, in bounded memory. All are kept until there are too many. Then
/// those stay whose rarest segment has the least reach so far.
/// </summary>
/// <param name="buildsByMapId">The total's builds, which go on changing.</param>
internal sealed class KeptDemands(IReadOnlyDictionary<string, AssemblyCounts> buildsByMapId)
{
    public const int MostDemands = 20_000;
    public const long MostBytes = 16 << 20;

    private List<KeptDemand> demands = [];
    private long bytes;

    /// <summary>Adds demands whose builds are in the total already.</summary>
    public void Add(IEnumerable<KeptDemand> more)
    {
        foreach (var demand in more)
        {
            demands.Add(demand);
            bytes += demand.Size;
        }

        // Choosing reads every set, so it waits until there is much to drop.
        if (demands.Count > 2 * MostDemands || bytes > 2 * MostBytes)
        {
            KeepRarest();
        }
    }

    public ImmutableArray<KeptDemand> ToArray()
    {
        if (demands.Count > MostDemands || bytes > MostBytes)
        {
            KeepRarest();
        }

        return [.. InOrder(demands)];
    }

    private static IEnumerable<KeptDemand> InOrder(IEnumerable<KeptDemand> demands) =>
        demands
            .OrderBy(demand => demand.File, StringComparer.Ordinal)
            .ThenBy(demand => demand.Process, StringComparer.Ordinal)
            .ThenBy(demand => demand.Ordinal);

    private void KeepRarest()
    {
        var rarestFirst = InOrder(demands).OrderBy(LeastReach).Take(MostDemands).ToList();
        demands = [];
        bytes = 0;
        foreach (var demand in rarestFirst)
        {
            if (bytes + demand.Size <= MostBytes)
            {
                demands.Add(demand);
                bytes += demand.Size;
            }
        }
    }

    private long LeastReach(KeptDemand demand)
    {
        var least = long.MaxValue;
        foreach (var set in demand.Sets)
        {
            var build = buildsByMapId[set.MapId];
            var reach = build.Reach?.Entered ?? build.Counts;
            foreach (var segment in set.Segments())
            {
                least = Math.Min(least, reach[segment]);
            }
        }

        return least;
    }
}
