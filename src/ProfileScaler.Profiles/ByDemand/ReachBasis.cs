namespace ProfileScaler.Profiles.ByDemand;

/// <summary>What a profile's reach rests on.</summary>
/// <param name="Demands">
/// The demands that were followed. Parts that were sampled at different rates count as if all had the sparsest, which
/// is the size of sample for which Hoeffding's bound holds for their weighted mean. It is null for a table with no T.
/// </param>
/// <param name="IsSample">Whether only some demands were followed, drawn at random.</param>
/// <param name="OutsideShare">The share of all executions that were outside any demand.</param>
internal sealed record ReachBasis(long? Demands, bool IsSample, double OutsideShare)
{
    /// <summary>The basis of a recording, or null if no assembly in it has reach.</summary>
    public static ReachBasis? Of(Profile profile)
    {
        var assemblies = profile.Assemblies.GroupBy(build => build.Map.Name).Where(HasReach).ToList();
        if (assemblies.Count == 0)
        {
            return null;
        }

        var builds = assemblies.SelectMany(builds => builds).ToList();
        var executions = builds.Sum(build => (double)ReachCounts.SumOf(build.Counts));
        var inside = builds.Sum(build => (double)build.Reach!.Executions);
        return new ReachBasis(
            Math.Min(profile.Demands, assemblies.Min(FollowedDemands)),
            IsSample: builds.Exists(build => build.Reach!.Period > 1),
            OutsideShare: executions > 0 ? Math.Max(0, 1 - (inside / executions)) : 0
        );
    }

    /// <summary>Whether all the builds of one assembly have reach, and it rests on some demand.</summary>
    public static bool HasReach(IEnumerable<AssemblyCounts> builds) =>
        builds.All(build => build.Reach is not null) && builds.Any(build => build.FollowedDemands > 0);

    private static long FollowedDemands(IEnumerable<AssemblyCounts> builds)
    {
        var weight = ReachCounts.SumOf(builds.Select(build => build.FollowedDemands));
        return Math.Max(1, weight / builds.Max(build => build.Reach!.Period));
    }
}
