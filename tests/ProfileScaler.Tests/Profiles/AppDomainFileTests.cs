using ProfileScaler.Profiles;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Runtime.Format.ProcessState;
using static ProfileScaler.Tests.Profiles.Recordings;

namespace ProfileScaler.Tests.Profiles;

/// <summary>Each AppDomain writes a counter file, whose id is its process's, a plus sign, and its own.</summary>
public sealed class AppDomainFileTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    private string Counters => scratch["counters"];

    [Fact]
    public void The_domains_of_a_process_are_one_demand_and_at_most_one_failure()
    {
        Save("a+1", Failed, ("Pay", 5));
        Save("a+2", Failed, ("Pay", 7));
        Save("b+1", Exited, ("Pay", 11));
        scratch.SaveCounters("counters/old/copy.pscount", "a+2", Running, Build("Shop", ("Pay", 3)));

        var profile = CounterFolder.Collect(Counters);

        Assert.Equal((2, 1, true), (profile.Demands, profile.Failures, profile.Complete));
        Assert.Equal((23, 11.5), (profile.Row("Pay").Count, profile.Row("Pay").Rate));
    }

    [Fact]
    public void A_process_is_incomplete_while_any_of_its_domains_runs()
    {
        Save("a+1", Exited, ("Pay", 5));
        Save("a+2", Running, ("Pay", 7));

        Assert.True(CounterFolder.Collect(Counters) is { Demands: 1, Complete: false });
    }

    [Fact]
    public void Windows_neither_lose_nor_repeat_as_domains_come_and_go()
    {
        Save("a+1", Running, ("Serve", 3), ("Pay", 10));
        Save("a+2", Running, ("Serve", 1), ("Pay", 1));
        var first = CounterFolder.Collect(Counters);
        Save("a+2", Exited, ("Serve", 2), ("Pay", 4));
        Save("a+3", Running, ("Serve", 5), ("Pay", 20));
        var second = WindowAfter(first);
        Save("a+1", Exited, ("Serve", 4), ("Pay", 12));
        Save("a+3", Exited, ("Serve", 5), ("Pay", 20));
        var third = WindowAfter(second);

        Assert.Equal(
            [(4, 11), (6, 23), (1, 2)],
            new[] { first, second, third }.Select(part => (part.Demands, part.Row("Pay").Count!.Value))
        );
        Assert.Null(first.Plus(second).Plus(third).Table().DoubleCountWarning);
    }

    [Fact]
    public void A_new_domain_of_an_earlier_process_is_no_new_demand()
    {
        Save("a+1", Exited, ("Pay", 5));
        var first = CounterFolder.Collect(Counters);
        Save("a+2", Exited, ("Pay", 7));

        Command
            .Run("collect", Counters, "--since", scratch.Save("first", first), "--out", scratch["second"])
            .Refused("only part of a process");
    }

    [Fact]
    public void A_crash_is_one_failure_in_one_window_though_another_domain_never_ended()
    {
        Save("a+1", Running, ("Serve", 1));
        Save("a+2", Running, ("Serve", 1));
        var first = CounterFolder.Collect(Counters);
        Save("a+1", Failed, ("Serve", 2));
        var second = WindowAfter(first);
        Save("b+1", Exited, ("Serve", 1));
        var third = WindowAfter(second);

        Assert.Equal((0, 1, 0), (first.Failures, second.Failures, third.Failures));
        Assert.False(second.Complete);
    }

    public void Dispose() => scratch.Dispose();

    private void Save(string id, ProcessState state, params (string Method, long Count)[] methods) =>
        scratch.SaveCounters($"counters/{id}.pscount", id, state, Build("Shop", methods));

    private Profile WindowAfter(Profile earlier) =>
        CounterFolder.CollectSince(Counters, scratch.Save("since", earlier));
}
