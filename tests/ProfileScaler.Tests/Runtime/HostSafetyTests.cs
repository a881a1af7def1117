using System.Globalization;
using System.Text;
using ProfileScaler.Profiles;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Runtime;

[BuildsPrograms]
public sealed class HostSafetyTests(HostProgram host) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    private string Counters => scratch["disk/counters"];

    [Fact]
    public void A_missing_folder_is_made_and_so_is_a_deleted_one()
    {
        using var process = host.Start(Counters);
        process.Ask("serve 3");
        LiveProcess.UntilCounted(Counters, 3);
        Directory.Move(Counters, scratch["removed"]);

        LiveProcess.UntilCounted(Counters, 3);
        process.CloseInput();
        process.Ended().Succeeded();
    }

    [Fact]
    public void A_folder_that_cannot_be_made_gives_one_warning_and_is_written_when_it_can_be()
    {
        var obstacle = scratch.Write("disk", "");
        using var process = host.Start(Counters);

        AssertRecovers(process, () => File.Delete(obstacle));
    }

    [Theory]
    [InlineData("mount -t tmpfs -o ro tmpfs disk", "mount -o remount,rw disk")]
    [InlineData("mount -t tmpfs -o size=64k tmpfs disk && head -c 65536 /dev/zero > disk/filler", "rm disk/filler")]
    public void A_read_only_or_full_disk_gives_one_warning_and_is_written_when_it_can_be(string fault, string repair)
    {
        Directory.CreateDirectory(scratch["disk"]);
        Assert.SkipUnless(
            OperatingSystem.IsLinux()
                && Outcome
                    .Of(new("sh", ["-c", $"unshare -rm sh -c '{fault}'"]) { WorkingDirectory = scratch.Root })
                    .ExitCode == 0,
            "This needs a tmpfs in a private mount namespace."
        );

        // The mount ends with the script, so the counts are copied out to the folder beneath it.
        var script = $"{fault} && dotnet \"$0\" && cp -r disk/counters saved && umount disk && mv saved disk/counters";
        using var process = new LiveProcess(
            new("unshare", ["-rm", "sh", "-c", script, host.Counted]) { WorkingDirectory = scratch.Root },
            Counters,
            LiveProcess.Often
        );

        AssertRecovers(process, () => process.Ask($"shell {repair}"));
    }

    [Fact]
    public void A_limit_on_file_size_does_not_end_the_host()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux tells a process's limits in a file.");

        // .NET itself cannot start under this limit while it maps its code through a file.
        var script = "ulimit -f 1 && DOTNET_EnableWriteXorExecute=0 exec dotnet \"$0\"";
        using var process = new LiveProcess(new("sh", ["-c", script, host.Counted]), Counters, LiveProcess.Often);

        Assert.Contains("ulimit -f", process.ReadErrorLine(), StringComparison.Ordinal);
        process.CloseInput();
        Assert.Equal(new Outcome(0, "", ""), process.Ended());
    }

    // The larger case takes up to a minute on a busy machine, so it runs only with the runner's "-explicit on".
    [Theory]
    [InlineData(5_000)]
    [InlineData(100_000, Explicit = true)]
    public void Memory_and_disk_stay_flat_through_short_lived_threads_and_many_snapshots(int threads)
    {
        using var process = host.Start(Counters);
        process.Ask("threads 100");
        LiveProcess.UntilCounted(Counters, 100);
        var size = new FileInfo(Directory.GetFiles(Counters, "*.pscount").Single()).Length;
        process.Ask($"threads {threads - 100}");

        // The main thread, twenty starters and a thread of each are alive at once; a search can also just miss a slab that falls free.
        Assert.InRange(int.Parse(process.Ask("slabs")!, CultureInfo.InvariantCulture), 2, 2 * 41);
        process.CloseInput();
        process.Ended().Succeeded();
        Assert.Equal(threads, CounterFolder.Collect(Counters).Demands);
        Assert.InRange(new FileInfo(Directory.GetFiles(Counters, "*.pscount").Single()).Length, size, size + 64);
    }

    [Fact]
    public void A_collectible_load_context_unloads_even_if_it_started_the_recorder()
    {
        var plugin = (
            TestProgram.FromText(scratch, "public static class Plugin { public static int Run() => 7; }", "Plugin") with
            {
                IsLibrary = true,
            }
        ).InstrumentIn(scratch.Root);
        using var process = new LiveProcess(new("dotnet", [host.Plain]), Counters, LiveProcess.Often);

        Assert.Equal(("unloaded", "unloaded"), (process.Ask($"plugin {plugin}"), process.Ask($"plugin {plugin}")));
        process.CloseInput();
        process.Ended().Succeeded();
        Assert.Equal(2, CounterFolder.Collect(Counters).Calls("::Run("));
    }

    [Fact]
    public void A_counter_file_holds_the_map_and_counts_and_none_of_the_programs_data()
    {
        using var process = host.Start(Counters);
        process.Ask("keep card-4111");
        process.Ask("throw card-4111");
        process.Ended();

        var bytes = File.ReadAllBytes(Directory.GetFiles(Counters, "*.pscount").Single());
        var deployed = CounterFile.Read(
            File.ReadAllBytes(Path.Combine(Path.GetDirectoryName(host.Counted)!, Recording.ScopeFileName))
        );
        Assert.Equal(deployed.Modules.Single().Map, CounterFile.Read(bytes).Modules.Single().Map);
        Assert.All([Encoding.UTF8, Encoding.Unicode], encoding =>
            Assert.Equal(-1, bytes.AsSpan().IndexOf(encoding.GetBytes("card-4111")))
        );
    }

    public void Dispose() => scratch.Dispose();

    private void AssertRecovers(LiveProcess process, Action repair)
    {
        Assert.Contains("cannot write counts", process.ReadErrorLine(), StringComparison.Ordinal);
        Assert.Equal("done", process.Ask("serve 5"));

        // Time for more snapshots to fail, each of which could warn again.
        Thread.Sleep(200);
        repair();
        process.CloseInput();

        Assert.Equal(new Outcome(0, "", ""), process.Ended());
        Assert.True(CounterFolder.Collect(Counters) is { Demands: 5, Complete: true });
    }
}
