using ProfileScaler.Profiles;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Tests.Profiles.Recordings;

namespace ProfileScaler.Tests.Profiles;

public sealed class CounterFolderTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Without_demand_methods_each_process_is_a_demand_and_each_failed_one_a_failure()
    {
        scratch.SaveCounters("a.pscount", "a", ProcessState.Exited, Build("Shop", ("Pay", 5)));
        scratch.SaveCounters("host/b.pscount", "b", ProcessState.Failed, Build("Shop", ("Pay", 7)));

        var profile = CounterFolder.Collect(scratch.Root);

        Assert.Equal((2, 1, true, 12), (profile.Demands, profile.Failures, profile.Complete, profile.Row("Pay").Count));
        Assert.Equal(12 / 48.0, CounterFolder.Collect(scratch.Root, demands: 48).Row("Pay").Rate);
    }

    [Fact]
    public void A_helper_process_serves_the_same_demands_and_adds_none()
    {
        scratch.SaveCounters(
            "a.pscount",
            "a",
            ProcessState.Exited,
            Build("Shop", ("Serve", 10)),
            Build("Tax", ("Rate", 10))
        );
        scratch.SaveCounters("b.pscount", "b", ProcessState.Exited, Build("Tax", ("Rate", 20)));

        var profile = CounterFolder.Collect(scratch.Root);

        Assert.Equal((10, 3), (profile.Demands, profile.Row("Rate").Rate));
        Assert.Equal(3, profile.Plus(Of(90, Build("Shop", ("Serve", 90)))).Row("Rate").Rate);
    }

    [Fact]
    public void A_process_that_is_still_running_makes_the_profile_incomplete()
    {
        scratch.SaveCounters("a.pscount", "a", ProcessState.Running, Build("Shop", ("Serve", 3)));
        Assert.False(CounterFolder.Collect(scratch.Root).Complete);
    }

    [Fact]
    public void Of_several_copies_of_one_process_only_the_latest_counts()
    {
        scratch.SaveCounters("1/a.pscount", "a", ProcessState.Running, Build("Shop", ("Serve", 3)));
        scratch.SaveCounters("2/a.pscount", "a", ProcessState.Running, Build("Shop", ("Serve", 8)));
        scratch.SaveCounters("3/a copy.pscount", "a", ProcessState.Exited, Build("Shop", ("Serve", 8)));
        scratch.SaveCounters("4/a.pscount", "a", ProcessState.Running, Build("Shop", ("Serve", 5)));

        var profile = CounterFolder.Collect(scratch.Root);

        Assert.Equal((8, true), (profile.Demands, profile.Complete));
    }

    [Fact]
    public void A_damaged_file_is_named_and_left_out()
    {
        scratch.SaveCounters("a.pscount", "a", ProcessState.Exited, Build("Shop", ("Serve", 3)));
        var damaged = scratch.Write("b.pscount", "PSCOUNT\ncut short here");
        var warnings = new List<string>();

        var profile = CounterFolder.Collect(scratch.Root, warn: warnings.Add);

        Assert.Equal((3, false), (profile.Demands, profile.Complete));
        Assert.Contains(damaged, Assert.Single(warnings));
    }
}
