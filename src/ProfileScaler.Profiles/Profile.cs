using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Windows;

namespace ProfileScaler.Profiles;

/// <summary>How often each segment of a program ran, over a number of demands.</summary>
public sealed record Profile
{
    /// <summary>The <see cref="DemandSources"/> of a profile that adds no demands, such as an empty sum.</summary>
    internal const DemandSources NoDemandSources = 0;

    internal Profile(ImmutableArray<AssemblyCounts> assemblies, long demands)
    {
        Assemblies = assemblies;
        Demands = demands;
    }

    /// <summary>T: the number of tests, requests or cycles.</summary>
    public long Demands { get; internal init; }

    /// <summary>The number of failed tests or runs.</summary>
    public long Failures { get; init; }

    /// <summary>False if a process was still running or was killed, so that its last counts are missing.</summary>
    public bool Complete { get; init; } = true;

    /// <summary>The user's notes on the recording. After a merge, a key can have several values.</summary>
    public ImmutableArray<Label> Labels
    {
        get => field.OrEmpty();
        init => field = DistinctInOrder(value.OrEmpty());
    }

    /// <summary>The number of tests that passed, if a test suite was recorded.</summary>
    public long? PassedTests { get; init; }

    /// <summary>How long the recording took, if that is known.</summary>
    internal double? Seconds { get; init; }

    /// <summary>
    /// Each test's own part of the counts, by name, if they were kept apart. The rest ran outside any test.
    /// </summary>
    internal ImmutableArray<TestPart> Tests
    {
        get => field.OrEmpty();
        init;
    }

    /// <summary>
    /// Single demands with the segments that each entered: all of them, or those of rarely entered code.
    /// </summary>
    internal ImmutableArray<KeptDemand> KeptDemands
    {
        get => field.OrEmpty();
        init;
    }

    /// <summary>The number of processes that were recorded, each of which ran its own initialisation.</summary>
    internal long Processes { get; init; } = 1;

    /// <summary>Which part of which process's life the counts cover, where that is known.</summary>
    internal ImmutableArray<Stretch> Stretches
    {
        get => field.OrEmpty();
        init;
    }

    /// <summary>Whether two of the parts that were merged into this profile overlap.</summary>
    internal bool CountsTwice { get; init; }

    /// <summary>
    /// All that the counter folder held when this profile was collected. A later <see cref="Window"/> subtracts it to
    /// find what has been counted since. A merged profile has none.
    /// </summary>
    internal ImmutableArray<ProcessGroup> Baseline
    {
        get => field.OrEmpty();
        init;
    }

    /// <summary>What was counted as a demand.</summary>
    internal DemandSources DemandSources { get; init; } = DemandSources.Given;

    /// <summary>One entry for each build of each assembly. An assembly that is absent was not instrumented.</summary>
    internal ImmutableArray<AssemblyCounts> Assemblies { get; init; }

    /// <summary>
    /// The same counts, taken as a number of demands that the user knows. Another number than the profile's own means
    /// another kind of demand, so any recorded reach is dropped.
    /// </summary>
    public Profile WithDemands(long demands)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(demands);

        var buildsByAssembly = Assemblies.GroupBy(assembly => assembly.Map.Name);
        var rescaled = buildsByAssembly.SelectMany(builds => RescaleDemands(builds, demands));
        var given = this with { Demands = demands, DemandSources = DemandSources.Given, Assemblies = [.. rescaled] };
        return demands == Demands ? given : given.WithoutRecordedReach();
    }

    /// <summary>The same counts with no reach, but for any that came from the column of a table.</summary>
    internal Profile WithoutRecordedReach()
    {
        var builds = Assemblies.Select(build => build.Map.Imported ? build : build with { Reach = null });
        return this with { Assemblies = [.. builds], KeptDemands = [] };
    }

    /// <summary>The same counts, with every assembly taken to have been instrumented for all of the demands.</summary>
    internal Profile Throughout(long demands) =>
        this with
        {
            Demands = demands,
            Assemblies = [.. Assemblies.Select(assembly => assembly with { Demands = demands })],
        };

    private static ImmutableArray<Label> DistinctInOrder(ImmutableArray<Label> labels)
    {
        var ordered = labels
            .Distinct()
            .OrderBy(label => label.Key, StringComparer.Ordinal)
            .ThenBy(label => label.Value, StringComparer.Ordinal);
        return [.. ordered];
    }

    /// <summary>
    /// Gives each build of one assembly the same share of the new demands as it had of the old. Shares are rounded
    /// down, so that rates err upwards. It is their running total that is rounded, so that builds which covered all
    /// the demands between them still do.
    /// </summary>
    private IEnumerable<AssemblyCounts> RescaleDemands(IEnumerable<AssemblyCounts> builds, long newDemands)
    {
        // The product of two numbers of demands can pass 64 bits.
        Int128 oldSoFar = 0;
        Int128 newSoFar = 0;
        foreach (var build in builds)
        {
            oldSoFar += build.Demands;

            // With no old demands there are no shares to keep, so each build covers all the new ones.
            var share = Demands == 0 ? newDemands : (newDemands * oldSoFar / Demands) - newSoFar;
            newSoFar += share;
            yield return build with
            {
                Demands = (long)Int128.Min(newDemands, share),
            };
        }
    }
}

/// <summary>A note on a recording, such as <c>site=north</c>.</summary>
public sealed record Label(string Key, string Value);
