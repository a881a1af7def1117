using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Tests.Flow.BareGraphs;

namespace ProfileScaler.Tests.Flow;

/// <summary>The two ways to a finite worst case when a loop has no known bound.</summary>
public sealed class UnknownRepetitionTests : IDisposable
{
    // These are an entry, a loop's body, its test and an exit, each of length 1.
    private static readonly MethodMap Looping = Method("Serve", Node(1, 2), Node(1, 2), Node(1, 1, 3), Node(1));

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_bound_by_reach_needs_no_limit_and_is_the_answer()
    {
        var test = Save("test.psprof", trips: 30, demandsThatLoop: 2);

        var worst = Command.Run("worst-case", "--test", test, "--json").Json;

        Assert.Equal((null, (1 + 5 + 1 + 1) / 4.0), (worst.Optional("sumBound"), worst.Number("reachBound")));
        Assert.StartsWith(
            "Under any use, the bound on failure is at most 2 times as high as under test, if each demand that reaches",
            Command.Run("worst-case", "--test", test).Unwrapped,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Observed_means_give_a_bound_that_names_its_assumption_and_that_the_field_can_withdraw()
    {
        string[] command =
        [
            "worst-case",
            "--test",
            Save("test.psprof", trips: 30, demandsThatLoop: 2),
            "--assume-means",
        ];
        var busier = Save("field.psprof", trips: 31, demandsThatLoop: 2);

        var worst = Command.Run([.. command, "--json"]).Json;

        Assert.Equal(1, worst.Number("pathBound"), 12);
        Assert.Equal(3, worst.Items("segments")[1].Number("maxRate"));
        Assert.Contains(
            "repeats nothing more than the tests did",
            Command.Run(command).Unwrapped,
            StringComparison.Ordinal
        );
        Assert.Null(Command.Run([.. command, "--field", busier, "--json"]).Json.Optional("pathBound"));
    }

    /// <summary>A profile of ten demands.</summary>
    private string Save(string name, long trips, long demandsThatLoop)
    {
        var profile = Recorded(10, [10, trips, trips + 10, 10], Looping).Recording!;
        var build = profile.Assemblies[0];
        var reach = new ReachCounts([10, demandsThatLoop, 10, 10], Demands: 10, build.Counts.Sum());
        ProfileFile.Write(profile with { Assemblies = [build with { Reach = reach }] }, scratch[name]);
        return scratch[name];
    }
}
