using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Windows;

namespace ProfileScaler.Profiles;

/// <summary>How often each segment of a program ran, over a number of demands.</summary>
public sealed record Profile
{
    internal Profile(ImmutableArray<AssemblyCounts> assemblies, long demands) =>
        (Assemblies, Demands) = (assemblies, demands);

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
        init =>
            field = [
                .. value
                    .OrEmpty()
                    .Distinct()
                    .OrderBy(label => label.Key, StringComparer.Ordinal)
                    .ThenBy(label => label.Value, StringComparer.Ordinal),
            ];
    }

    /// <summary>The number of tests that passed, if a test suite was recorded.</summary>
    public long? PassedTests { get; init; }

    /// <summary>How long the recording took, if that is known.</summary>
    internal double? Seconds { get; init; }

    /// <summary>Each test's own part of the counts, by name, if they were kept apart. What is left over is fixture work.</summary>
    internal ImmutableArray<TestPart> Tests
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

    /// <summary>All that the folder held when this was collected, where the next window starts. A merged profile has none.</summary>
    internal ImmutableArray<Cohort> Baseline
    {
        get => field.OrEmpty();
        init;
    }

    internal DemandSources DemandSources { get; init; } = DemandSources.Given;

    /// <summary>One entry for each build of each assembly. An assembly that is absent was not instrumented.</summary>
    internal ImmutableArray<AssemblyCounts> Assemblies { get; init; }

    /// <summary>The same counts, taken as a number of demands that the user knows.</summary>
    public Profile WithDemands(long demands)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(demands);

        return this with
        {
            Demands = demands,
            DemandSources = DemandSources.Given,
            Assemblies =
            [
                .. Assemblies.GroupBy(assembly => assembly.Map.Name).SelectMany(builds => ShareOut(demands, builds)),
            ],
        };
    }

    /// <summary>The same counts, with every assembly taken to have been instrumented for all of the demands.</summary>
    internal Profile Throughout(long demands) =>
        this with
        {
            Demands = demands,
            Assemblies = [.. Assemblies.Select(assembly => assembly with { Demands = demands })],
        };

    // An assembly that only some processes had keeps its share of the demands, rounded down so that its rates err upwards.
    // It is the running total that is rounded, so that builds which covered all the demands between them still do.
    private IEnumerable<AssemblyCounts> ShareOut(long demands, IEnumerable<AssemblyCounts> builds)
    {
        Int128 covered = 0;
        Int128 shared = 0;
        foreach (var build in builds)
        {
            covered += build.Demands;
            var share = Demands == 0 ? demands : (demands * covered / Demands) - shared;
            shared += share;
            yield return build with
            {
                Demands = (long)Int128.Min(demands, share),
            };
        }
    }
}

/// <summary>A note on a recording, such as <c>site=north</c>.</summary>
public sealed record Label(string Key, string Value);
