using ProfileScaler.Profiles;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Runtime.Format.ProcessState;
using static ProfileScaler.Tests.Profiles.Recordings;

namespace ProfileScaler.Tests.Profiles;

public sealed class WindowTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    [Fact]
    public void A_chain_of_windows_neither_loses_nor_repeats_across_restarts()
    {
        Count("a", Running, 3, 10);
        Count("idle", Running, 1, 1);
        var first = Window("1", null);
        Count("a", Failed, 5, 14);
        Count("b", Running, 7, 20);
        var second = Window("2", "1");
        Count("b", Exited, 8, 26);
        File.Delete(scratch["counters/a.pscount"]);
        var third = Window("3", "2");

        Assert.Equal(
            [(4, 11, 0), (9, 24, 1), (1, 6, 0)],
            new[] { first, second, third }.Select(part => (part.Demands, part.Row("Pay").Count!.Value, part.Failures))
        );
        Assert.Equal(24 / 9.0, second.Row("Pay").Rate);
        Assert.Null(third.Plus(first).Plus(second).Table().DoubleCountWarning);
    }

    [Fact]
    public void Parts_that_overlap_are_known_to_count_twice_even_after_saving()
    {
        Count("a", Running, 3, 10);
        var first = Window("1", null);
        Count("a", Running, 5, 14);

        Assert.Contains(
            "twice",
            SegmentTable.Read(scratch.Save("sum.psprof", first.Plus(Window("2", null)))).DoubleCountWarning,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_window_that_is_empty_or_cannot_be_exact_is_refused()
    {
        Count("a", Running, 3, 10);
        Count("b", Running, 3, 10);
        scratch.Save("merged", Window("1", null).Plus(Of(1, Build("Shop", ("Serve", 1)))));
        Collect("2", "1").Refused("Nothing was counted", "same --since");
        Collect("2", "merged").Refused("not written by 'collect'");
        Count("a", Running, 2, 10);
        Collect("2", "1").Refused("is older than");
        File.Delete(scratch["counters/a.pscount"]);
        Count("c", Running, 4, 10);
        Collect("2", "1").Refused("a.pscount", "is gone");
        File.Delete(scratch["counters/b.pscount"]);
        Collect("2", "1").Refused("another folder");
        Assert.False(File.Exists(scratch["2"]));
    }

    [Fact]
    public void Part_of_a_process_without_demand_methods_needs_its_demands_given()
    {
        scratch.SaveCounters("counters/a.pscount", "a", Running, Build("Shop", ("Pay", 5)));
        Window("1", null);
        scratch.SaveCounters("counters/a.pscount", "a", Running, Build("Shop", ("Pay", 11)));

        Collect("2", "1").Refused("--demands N");
        Assert.Equal(2, CounterFolder.CollectSince(scratch["counters"], scratch["1"], demands: 3).Row("Pay").Rate);
    }

    public void Dispose() => scratch.Dispose();

    private void Count(string process, ProcessState state, long served, long paid) =>
        scratch.SaveCounters(
            $"counters/{process}.pscount",
            process,
            state,
            Build("Shop", ("Serve", served), ("Pay", paid))
        );

    private Outcome Collect(string name, string? since) =>
        Command.Run([
            "collect",
            scratch["counters"],
            "--out",
            scratch[name],
            .. since is null ? Array.Empty<string>() : ["--since", scratch[since]],
        ]);

    private Profile Window(string name, string? since)
    {
        Collect(name, since).Succeeded();
        return ProfileFile.Read(scratch[name]);
    }
}
