namespace ProfileScaler.Profiles.ByDemand;

/// <summary>
/// Finds the reach that a profile holds though none was recorded: that of a single demand, and that of a suite whose
/// tests were kept apart and were one demand each. Totals alone cannot give it.
/// </summary>
internal static class ImpliedReach
{
    /// <summary>The profile, with reach if it had none and implies some.</summary>
    public static Profile AddTo(Profile profile)
    {
        if (profile.Assemblies.Any(build => build.Reach is not null || build.Map.Imported))
        {
            return profile;
        }

        if (profile.Demands == 1)
        {
            return AsOneDemand(profile);
        }

        return IsEachTestOneDemand(profile) ? FromTests(profile) : profile;
    }

    /// <summary>The same counts as one demand, which entered whatever ran.</summary>
    public static Profile AsOneDemand(Profile profile)
    {
        var builds = profile.Assemblies.Select(build => build with { Reach = ReachCounts.OfOneDemand(build.Counts) });
        var process = profile.Stretches.IsEmpty ? "" : profile.Stretches[0].Process;
        return (profile with { Assemblies = [.. builds] }).Throughout(demands: 1) with
        {
            KeptDemands = [KeptDemand.OfAll(profile.Assemblies) with { Process = process }],
        };
    }

    private static bool IsEachTestOneDemand(Profile profile)
    {
        var runs = profile.Tests.Sum(test => (double)test.Runs);
        if (profile.Tests.IsEmpty || runs > profile.Demands)
        {
            return false;
        }

        if (profile.DemandSources == DemandSources.Tests)
        {
            return true;
        }

        var entries = profile.Assemblies.ToDictionary(build => build.Packed.Id, build => build.DemandEntries());
        var hasDemandMethods = entries.Values.Any(counters => counters.Count > 0);
        var eachMadeOneCall = profile.Tests.All(test => DemandCalls(test, entries) == test.Runs);
        return runs == profile.Demands && (eachMadeOneCall || !hasDemandMethods);
    }

    private static long DemandCalls(TestPart test, Dictionary<string, HashSet<int>> entriesByMap)
    {
        var calls =
            from build in test.Counts
            from entry in build.Indices.Zip(build.Counts)
            where entriesByMap[build.MapId].Contains(entry.First)
            select entry.Second;
        return ReachCounts.SumOf(calls);
    }

    // A test that ran several times has one part, which shows only that at least one of the runs entered a segment.
    private static Profile FromTests(Profile profile)
    {
        var partsByMap = profile.Tests.SelectMany(test => test.Counts).ToLookup(part => part.MapId);
        var builds = new List<AssemblyCounts>();
        foreach (var build in profile.Assemblies)
        {
            var parts = partsByMap[build.Packed.Id];
            var entered = new long[build.Counts.Length];
            foreach (var index in parts.SelectMany(part => part.Indices))
            {
                entered[index]++;
            }

            var executions = ReachCounts.SumOf(parts.SelectMany(part => part.Counts));
            var reach = new ReachCounts(entered, Math.Min(profile.Tests.Length, build.Demands), executions);
            builds.Add(build with { Reach = reach.WithOutsideWork(build.Counts) });
        }

        return profile with
        {
            Assemblies = [.. builds],
        };
    }
}
