using System.Diagnostics;
using System.Text.Json;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Cli;

[BuildsPrograms]
public sealed class RunCommandTests(RunCommandTests.Programs programs)
    : IClassFixture<RunCommandTests.Programs>,
        IDisposable
{
    private const int ServeLine = 3;

    private const string Source = """
        static class Shop
        {
            static void Serve() => Console.Write('.');

            // Arguments: the demands to serve, the exit code, and then those of a child process.
            static int Main(string[] args)
            {
                if (args[0] == "echo") Console.Write(string.Join('|', args));
                if (args[0] == "wait") { Serve(); Thread.Sleep(TimeSpan.FromMinutes(1)); }
                if (!int.TryParse(args[0], out int demands)) return 0;
                for (int i = 0; i < demands; i++) Serve();
                if (args.Length > 2) System.Diagnostics.Process.Start("dotnet", [typeof(Shop).Assembly.Location, .. args[2..]]).WaitForExit();
                Console.Error.WriteLine("closing");
                return int.Parse(args[1]);
            }
        }
        """;

    private readonly ScratchFolder scratch = new();

    private string Profile => scratch["p.psprof"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_output_and_exit_code_are_passed_on_and_a_failure_is_recorded()
    {
        var outcome = Run("--label", "site=north", "--", "dotnet", programs.Counted, "3", "7");

        Assert.Equal((7, "..."), (outcome.ExitCode, outcome.Output));
        Assert.StartsWith("closing", outcome.Error);
        Assert.Equal((1, 1, 3), Recorded());
        Assert.Equal("north", Shown().GetProperty("labels").Text("site"));
    }

    [Fact]
    public void Arguments_reach_the_program_untouched() =>
        Assert.Equal(
            "echo|--help|--out|@file|a \"b\"||--",
            Run("--", "dotnet", programs.Counted, "echo", "--help", "--out", "@file", "a \"b\"", "", "--")
                .Succeeded()
                .Output
        );

    [Fact]
    public void A_child_process_is_counted_as_part_of_the_one_run()
    {
        Run("--", "dotnet", programs.Counted, "3", "0", "4", "0").Succeeded();
        Assert.Equal((1, 0, 7), Recorded());
    }

    [Fact]
    public void Calls_of_the_demand_method_are_the_demands_and_a_failed_child_is_a_failure()
    {
        Run("--", "dotnet", programs.WithDemand, "3", "0", "4", "1").Succeeded();
        Assert.Equal((7, 1, 7), Recorded());
    }

    [Fact]
    public void A_given_number_of_demands_comes_before_the_demand_method()
    {
        var outcome = Run("--demands", "50", "--", "dotnet", programs.WithDemand, "3", "0").Succeeded();
        Assert.Contains("has 3 demands of its own, but is taken to have the 50 demands given", outcome.Error);
        Assert.Equal((50, 0, 3), Recorded());
    }

    [Fact]
    public void Source_lines_are_quoted()
    {
        Run("--", "dotnet", programs.WithDemand, "3", "0").Succeeded();
        Assert.Contains($"3 1 App.cs:{ServeLine} static void Serve() =>", Command.Run("show", Profile).Unwrapped);
    }

    [Fact]
    public void A_run_that_counted_nothing_leaves_the_old_profile()
    {
        File.WriteAllText(Profile, "old");
        Run("--", "dotnet", programs.Plain, "3", "0").Refused("Nothing was counted", "output folder of 'instrument'");
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Root))));
    }

    [Fact]
    public void A_run_with_no_demands_writes_nothing()
    {
        Run("--", "dotnet", programs.WithDemand, "0", "0").Refused("Shop.Serve never ran", "--demands");
        Assert.Empty(Directory.GetFiles(scratch.Root));
    }

    [Fact]
    public void The_program_does_not_start_if_its_profile_could_not_be_kept()
    {
        var outcome = Command.Spawn("run", "--out", scratch.Root, "--", "dotnet", programs.Counted, "3", "0");
        outcome.Refused("not a file name");
        Assert.Empty(outcome.Output);
    }

    [Fact]
    public void SIGTERM_is_passed_on_and_the_profile_is_saved()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");

        var outcome = Outcome.Of(
            Command.StartInfo("run", "--out", Profile, "--", "dotnet", programs.WithDemand, "wait"),
            tool =>
            {
                Assert.Equal('.', tool.StandardOutput.Read());
                Outcome.Of(new ProcessStartInfo("sh", ["-c", $"kill -TERM {tool.Id}"])).Succeeded();
            }
        );

        Assert.Equal(128 + 15, outcome.ExitCode);
        Assert.Equal(1, Recorded().Served);
    }

    private Outcome Run(params string[] arguments) => Command.Spawn(["run", "--out", Profile, .. arguments]);

    private JsonElement Shown() => Command.Run("show", Profile, "--json").Json;

    private (double Demands, double Failures, double Served) Recorded()
    {
        var json = Shown();
        var serve = json.Items("segments")
            .Single(segment => segment.Items("lines").Any(line => line.GetInt32() == ServeLine));
        return (json.Number("demands"), json.Number("failures"), serve.Number("count"));
    }

    public sealed class Programs : IDisposable
    {
        private readonly ScratchFolder scratch = new();

        public Programs()
        {
            var program = TestProgram.FromText(scratch, Source);
            (Plain, Counted, WithDemand) = (
                program.CompileTo(scratch["plain"]),
                program.InstrumentIn(scratch["runs"]),
                program.InstrumentIn(scratch["demands"], "Shop.Serve")
            );
        }

        public string Plain { get; }

        public string Counted { get; }

        public string WithDemand { get; }

        public void Dispose() => scratch.Dispose();
    }
}
