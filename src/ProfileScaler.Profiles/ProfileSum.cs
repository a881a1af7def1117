using ProfileScaler.Input;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Windows;

namespace ProfileScaler.Profiles;

/// <summary>
/// A running total of profiles. Builds are kept side by side and matched only in analysis, so the total
/// loses nothing and does not depend on order or grouping.
/// </summary>
internal sealed class ProfileSum
{
    private readonly Dictionary<string, AssemblyCounts> buildsByMapId = [];
    private readonly Dictionary<string, long> countCeilingByAssembly = [];
    private readonly Dictionary<string, TestPart> testsByName = [];
    private readonly List<Stretch> stretches = [];
    private readonly KeptDemands keptDemands;

    // This holds the sums of everything that the collections above do not.
    private Profile totals = new([], demands: 0)
    {
        DemandSources = Profile.NoDemandSources,
        Processes = 0,
        Seconds = 0,
    };

    public ProfileSum() => keptDemands = new KeptDemands(buildsByMapId);

    public static Profile Of(IEnumerable<Profile> profiles)
    {
        var sum = new ProfileSum();
        foreach (var profile in profiles)
        {
            sum.Add(profile);
        }

        return sum.ToProfile();
    }

    public void Add(Profile profile)
    {
        try
        {
            AddTotals(profile);
            stretches.AddRange(profile.Stretches);
            foreach (var build in profile.Assemblies)
            {
                AddBuild(build);
            }

            foreach (var test in profile.Tests)
            {
                AddTest(test);
            }

            keptDemands.Add(profile.KeptDemands);
        }
        catch (OverflowException cause)
        {
            throw new BadInputException(
                "The merged counts could pass 2^63. Check that no profile is merged into itself again and again.",
                cause
            );
        }
    }

    /// <summary>The total so far. It shares its arrays of counts with this sum, so add nothing afterwards.</summary>
    public Profile ToProfile()
    {
        var union = Stretch.Union(stretches);
        var tests = testsByName.Values.OrderBy(test => test.Name, StringComparer.Ordinal);
        var builds = buildsByMapId
            .Values.OrderBy(build => build.Map.Name, StringComparer.Ordinal)
            .ThenBy(build => build.Packed.Id, StringComparer.Ordinal);
        return totals with
        {
            DemandSources = SourcesOfTotal(),
            Stretches = union.Stretches,
            CountsTwice = totals.CountsTwice || union.Overlap,
            Tests = [.. tests],
            KeptDemands = keptDemands.ToArray(),
            Assemblies = [.. builds],
        };
    }

    private static long? SumOfKnown(long? first, long? second)
    {
        if (first is null || second is null)
        {
            return first ?? second;
        }

        return checked(first.Value + second.Value);
    }

    /// <summary>Each set of paths that are left out makes another build of the map of requests.</summary>
    private DemandSources SourcesOfTotal()
    {
        var kindsOfRequest = buildsByMapId.Values.Count(build => build.Map.CountsRequests());
        var hasSeveral = totals.DemandSources.HasFlag(DemandSources.Requests) && kindsOfRequest > 1;
        return hasSeveral ? totals.DemandSources | DemandSources.OtherRequests : totals.DemandSources;
    }

    private void AddTotals(Profile profile)
    {
        totals = totals with
        {
            Demands = checked(totals.Demands + profile.Demands),
            Failures = checked(totals.Failures + profile.Failures),
            Processes = checked(totals.Processes + profile.Processes),
            PassedTests = SumOfKnown(totals.PassedTests, profile.PassedTests),

            // The total time is unknown (null) as soon as that of any part is.
            Seconds = totals.Seconds + profile.Seconds,
            Complete = totals.Complete && profile.Complete,
            CountsTwice = totals.CountsTwice || profile.CountsTwice,
            DemandSources = totals.DemandSources | profile.DemandSources,
            Labels = [.. totals.Labels, .. profile.Labels],
        };
    }

    private void AddBuild(AssemblyCounts build)
    {
        // Analysis adds the builds of an assembly together, so it is their total that must fit in 64 bits. No total
        // can pass the sum of each part's largest count, so checking that sum spares a check of each addition below.
        var name = build.Map.Name;
        var largestCount = build.Counts.Length > 0 ? build.Counts.Max() : 0;
        countCeilingByAssembly[name] = checked(countCeilingByAssembly.GetValueOrDefault(name) + largestCount);

        if (!buildsByMapId.TryGetValue(build.Packed.Id, out var sum))
        {
            sum = new AssemblyCounts(build.Packed, new long[build.Counts.Length], Demands: 0)
            {
                Reach = ReachCounts.None(build.Counts.Length),
            };
        }

        for (var i = 0; i < sum.Counts.Length; i++)
        {
            sum.Counts[i] += build.Counts[i];
        }

        // The reach of the total is unknown (null) as soon as that of any part is.
        var reach = build.Reach is null ? null : sum.Reach?.Absorb(build.Reach);
        buildsByMapId[build.Packed.Id] = sum with { Demands = checked(sum.Demands + build.Demands), Reach = reach };
    }

    private void AddTest(TestPart test)
    {
        var earlierRuns = testsByName.GetValueOrDefault(test.Name);
        testsByName[test.Name] = earlierRuns is null ? test : earlierRuns.Plus(test);
    }
}
