using System.Diagnostics;
using ProfileScaler.Profiles;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Runtime;

/// <summary>How the recorder gets into testdata/Hosts/Loader.cs, whose 100 threads all ask for it at once.</summary>
[BuildsPrograms]
public sealed class LoadingTests(LoadingTests.Loader loader) : IClassFixture<LoadingTests.Loader>, IDisposable
{
    private readonly ScratchFolder scratch = new();

    private string Counters => scratch["counters"];

    [Fact]
    public void With_no_counter_folder_nothing_more_is_loaded_and_no_thread_starts()
    {
        var plain = Run(loader.Plain, counters: null);

        Assert.Contains("sum 700", plain.Output, StringComparison.Ordinal);
        Assert.Equal(plain, Run(loader.Counted, counters: null));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Every_loaded_assembly_has_a_file_and_none_is_left_behind(bool hasRecorderFile)
    {
        var folder = hasRecorderFile ? loader.Counted : CopyWithRecorder(content: null);

        var outcome = Run(folder, Counters);

        Assert.Contains("ProfileScaler.Runtime has a file", outcome.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("has no file", outcome.Output, StringComparison.Ordinal);
        Assert.Empty(outcome.Error);
        var profile = CounterFolder.Collect(Counters);
        Assert.Equal((1, 50, 50), (profile.Demands, profile.Calls("First::Run("), profile.Calls("Second::Run(")));
        if (OperatingSystem.IsLinux())
        {
            Assert.Contains("recorder threads 1", outcome.Output, StringComparison.Ordinal);
            Assert.Empty(Directory.GetFiles(scratch["temporary"], "profilescaler*"));
        }
    }

    [Fact]
    public void A_recorder_that_cannot_start_says_why_once_and_the_program_runs_on()
    {
        var outcome = Run(CopyWithRecorder("This is no assembly."), Counters);

        Assert.Contains("sum 700", outcome.Output, StringComparison.Ordinal);
        var warning = Assert.Single(outcome.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        Assert.StartsWith("profilescaler: the recorder cannot start", warning, StringComparison.Ordinal);
        Assert.Contains(Recording.RecorderExtension, warning, StringComparison.Ordinal);
        Assert.False(Directory.Exists(Counters));
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>Copies the instrumented program, with other content in the recorder's file, or without that file.</summary>
    private string CopyWithRecorder(string? content)
    {
        var folder = Directory.CreateDirectory(scratch["elsewhere"]).FullName;
        foreach (var file in Directory.GetFiles(loader.Counted))
        {
            var copy = Path.Combine(folder, Path.GetFileName(file));
            if (Path.GetExtension(file) != Recording.RecorderExtension)
            {
                File.Copy(file, copy);
            }
            else if (content is not null)
            {
                File.WriteAllText(copy, content);
            }
        }

        return folder;
    }

    private Outcome Run(string folder, string? counters)
    {
        var command = new ProcessStartInfo("dotnet", [Path.Combine(folder, "Loader.dll")]);
        return Outcome.Of(command.WithCounters(counters).WithTemporaryFolder(scratch["temporary"])).Succeeded();
    }

    /// <summary>The program's two folders. Only its libraries are counted, so its own code starts no recorder.</summary>
    public sealed class Loader : IDisposable
    {
        private readonly ScratchFolder scratch = new();

        public Loader()
        {
            var program = new TestProgram("Loader", Repository.TestData("Hosts/Loader.cs"))
            {
                References = [Library("First"), Library("Second")],
            };
            program.CompileTo(Plain);
            Command.Run("instrument", Plain, "--out", Counted, "--exclude", "Loader").Succeeded();
        }

        public string Plain => scratch["plain"];

        public string Counted => scratch["counted"];

        public void Dispose() => scratch.Dispose();

        private string Library(string name)
        {
            var source = $"public static class {name} {{ public static int Run() => 7; }}";
            return (TestProgram.FromText(scratch, source, name) with { IsLibrary = true }).CompileTo(Plain);
        }
    }
}
