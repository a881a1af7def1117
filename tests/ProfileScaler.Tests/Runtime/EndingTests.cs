using System.Diagnostics;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Runtime;

[BuildsPrograms]
public sealed class EndingTests(HostProgram host) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    private string Counters => scratch["counters"];

    [Theory]
    [InlineData("return", 7, 0)]
    [InlineData("exit", 7, 1)]
    [InlineData("throw", 7, 1)]
    [InlineData("on-crash,throw", 8, 1)]
    [InlineData("TERM", 7, 0)]
    [InlineData("INT", 7, 0)]
    [InlineData("on-term,TERM", 8, 0)]
    [InlineData("graceful,TERM,drain,serve 2,return", 9, 0)]
    public void An_ending_loses_nothing_and_is_the_same_as_the_plain_programs(string steps, long demands, long failures)
    {
        var plainEnding = End(host.Plain, steps);

        foreach (var counted in new[] { host.Counted, host.CountedPortably })
        {
            Assert.Equal(plainEnding, End(counted, steps));

            var profile = CounterFolder.Collect(Counters);
            Assert.Equal((demands, failures, true), (profile.Demands, profile.Failures, profile.Complete));
            Directory.Delete(Counters, recursive: true);
        }
    }

    [Fact]
    public void A_hang_up_ends_a_process_whose_thread_pool_is_blocked()
    {
        Assert.Equal((128 + 1, ""), End(host.Plain, "block-pool,HUP"));
        Assert.Equal((128 + 1, ""), End(host.Counted, "block-pool,HUP"));
    }

    [Theory]
    [InlineData("return")]
    [InlineData("throw")]
    [InlineData("TERM")]
    [InlineData("graceful,TERM,drain,settle,return")]
    public void A_temporary_recorder_is_there_until_the_process_ends_and_no_longer(string steps)
    {
        Directory.CreateDirectory(scratch["elsewhere"]);
        foreach (var file in Directory.GetFiles(Path.GetDirectoryName(host.Counted)!, "Host.*"))
        {
            File.Copy(file, scratch[$"elsewhere/{Path.GetFileName(file)}"]);
        }

        End(scratch["elsewhere/Host.dll"], $"loaded,{steps}");

        Assert.Equal(7, CounterFolder.Collect(Counters).Demands);
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not delete a file that is loaded.");
        Assert.Empty(Directory.GetFiles(scratch["temporary"], "profilescaler*"));
    }

    [Fact]
    public void Ctrl_C_through_run_saves_the_whole_profile()
    {
        using var run = new LiveProcess(
            Command.StartInfo("run", "--out", scratch["run.psprof"], "--", "dotnet", host.Counted),
            Counters,
            LiveProcess.Never
        );
        run.Ask("serve 7");
        LiveProcess.Signal("INT", run.Id, run.Ask("id")!);

        Assert.Equal(128 + 2, run.Ended().ExitCode);
        Assert.True(ProfileFile.Read(scratch["run.psprof"]) is { Demands: 7, Complete: true });
    }

    [Fact]
    public void A_killed_process_keeps_its_last_snapshot_and_is_incomplete()
    {
        using (var process = host.Start(Counters))
        {
            process.Ask("serve 7");
            LiveProcess.UntilCounted(Counters, 7);
        }

        Assert.True(CounterFolder.Collect(Counters) is { Demands: 7, Complete: false });
    }

    [Fact]
    public void A_process_that_outlives_a_signal_no_longer_passes_for_ended()
    {
        using var process = host.Start(Counters, LiveProcess.Never);
        process.Ask("graceful");
        process.Ask("serve 7");
        LiveProcess.Signal("TERM", process.Id);

        LiveProcess.UntilCounted(Counters, 7);
        LiveProcess.Until(() => !CounterFolder.Collect(Counters).Complete);
    }

    [Fact]
    public void Two_running_processes_share_a_folder_and_collecting_twice_counts_once()
    {
        using LiveProcess first = host.Start(Counters),
            second = host.Start(Counters);
        first.Ask("serve 3");
        second.Ask("serve 4");
        LiveProcess.UntilCounted(Counters, 7);

        Assert.True(CounterFolder.Collect(Counters) is { Demands: 7, Processes: 2, Complete: false });
        Assert.All(Directory.GetFiles(Counters, "*.pscount"), path =>
            Assert.True(Guid.TryParse(Path.GetFileNameWithoutExtension(path), out _))
        );
    }

    public void Dispose() => scratch.Dispose();

    private void AssertOutlivesSignal(LiveProcess process)
    {
        LiveProcess.UntilCounted(Counters, 7);
        LiveProcess.Until(() => !CounterFolder.Collect(Counters).Complete);
        Assert.Equal("1", process.Ask("recorders"));
    }

    private (int ExitCode, string Output) End(string assembly, string steps)
    {
        var command = new ProcessStartInfo("dotnet", [assembly]).WithTemporaryFolder(scratch["temporary"]);
        using var process = new LiveProcess(command, Counters, LiveProcess.Never);
        process.Ask("serve 7");
        foreach (var step in steps.Split(','))
        {
            Action take = step switch
            {
                "return" => process.CloseInput,
                "loaded" => () => Assert.Equal("1", process.Ask("recorders")),
                "settle" => () => AssertOutlivesSignal(process),
                "TERM" or "INT" or "HUP" => () => LiveProcess.Signal(step, process.Id),
                "drain" => () => Assert.Equal("draining", process.ReadLine()),
                _ => () => process.Ask(step),
            };
            take();
        }

        var outcome = process.Ended();
        return (outcome.ExitCode, outcome.Output);
    }
}
