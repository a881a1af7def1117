using ProfileScaler.Input;
using ProfileScaler.Profiles.Windows;

namespace ProfileScaler.Profiles;

/// <summary>
/// A running total of profiles. Builds are kept side by side and matched only in analysis, so the total
/// loses nothing and does not depend on order or grouping.
/// </summary>
internal sealed class ProfileSum
{
    private readonly Dictionary<string, AssemblyCounts> builds = [];
    private readonly Dictionary<string, long> largestCounts = [];
    private readonly Dictionary<string, TestPart> tests = [];
    private readonly List<Stretch> stretches = [];
    private Profile totals = new([], 0)
    {
        DemandSources = 0,
        Processes = 0,
        Seconds = 0,
    };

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
            totals = totals with
            {
                Demands = checked(totals.Demands + profile.Demands),
                Failures = checked(totals.Failures + profile.Failures),
                Processes = checked(totals.Processes + profile.Processes),
                PassedTests = checked(totals.PassedTests + profile.PassedTests)
                    ?? totals.PassedTests
                    ?? profile.PassedTests,
                Seconds = totals.Seconds + profile.Seconds,
                Complete = totals.Complete && profile.Complete,
                CountsTwice = totals.CountsTwice || profile.CountsTwice,
                DemandSources = totals.DemandSources | profile.DemandSources,
                Labels = [.. totals.Labels, .. profile.Labels],
            };
            stretches.AddRange(profile.Stretches);
            foreach (var assembly in profile.Assemblies)
            {
                Add(assembly);
            }

            foreach (var test in profile.Tests)
            {
                tests[test.Name] = tests.TryGetValue(test.Name, out var earlier) ? earlier.Plus(test) : test;
            }
        }
        catch (OverflowException cause)
        {
            throw new BadInputException(
                "The merged counts could pass 2^63. Check that no profile is merged into itself again and again.",
                cause
            );
        }
    }

    public Profile ToProfile() => ToProfile(Stretch.Union(stretches));

    private Profile ToProfile((ImmutableArray<Stretch> Stretches, bool Overlap) union) =>
        totals with
        {
            Stretches = union.Stretches,
            CountsTwice = totals.CountsTwice || union.Overlap,
            Tests = [.. tests.Values.OrderBy(test => test.Name, StringComparer.Ordinal)],
            Assemblies =
            [
                .. builds
                    .Values.OrderBy(build => build.Map.Name, StringComparer.Ordinal)
                    .ThenBy(build => build.Packed.Id, StringComparer.Ordinal),
            ],
        };

    private void Add(AssemblyCounts assembly)
    {
        // Analysis adds the builds of an assembly together, so it is their total that must fit.
        largestCounts[assembly.Map.Name] = checked(
            largestCounts.GetValueOrDefault(assembly.Map.Name)
            + (assembly.Counts.Length > 0 ? assembly.Counts.Max() : 0)
        );

        var map = assembly.Packed;
        var sum = builds.GetValueOrDefault(map.Id) ?? new AssemblyCounts(map, new long[assembly.Counts.Length], 0);
        for (var i = 0; i < sum.Counts.Length; i++)
        {
            sum.Counts[i] += assembly.Counts[i];
        }

        builds[map.Id] = sum with { Demands = checked(sum.Demands + assembly.Demands) };
    }
}
