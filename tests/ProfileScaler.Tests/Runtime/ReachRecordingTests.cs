using System.Diagnostics;
using ProfileScaler.Instrumentation;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Runtime.Reach;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Runtime;

[BuildsPrograms]
public sealed class ReachRecordingTests(DemandsProgram program) : IClassFixture<DemandsProgram>, IDisposable
{
    // The program makes 400 rounds of five demands, after 21 others.
    private const long MixedDemands = 2021;
    private const string RareBranch = "id % 5000 == 4999";
    private const string LoopBody = "i < id % 4";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Reach_is_the_programs_own_tally_for_demands_that_overlap_hop_fan_out_and_interrupt_each_other(
        bool debug
    )
    {
        var (outcome, profile) = DemandsProgram.Record(debug ? program.Debug : program.Release, "1", "mixed");

        var tally = DemandsProgram.Tally(outcome);
        var table = profile.Table();
        var recorded = tally.Select(own => (own.Line, Row: DemandsProgram.RowAt(table, own.Line)));
        Assert.Equal(14, tally.Count);
        Assert.Equal(tally, recorded.Select(each => (each.Line, each.Row.Reach!.Value, each.Row.Count!.Value)));
        Assert.Equal((MixedDemands, MixedDemands), (profile.Demands, ReachBasis.Of(profile)!.Demands));
        Assert.Equal(Enumerable.Range(1, (int)MixedDemands), profile.KeptDemands.Select(demand => (int)demand.Ordinal));
    }

    [Fact]
    public void A_busy_demand_keeps_what_it_entered_in_one_copy_of_an_assembly_when_it_goes_on_to_another()
    {
        var profile = DemandsProgram.Record(program.Release, "1", "copies").Profile;

        // Each of the three demands takes this branch in the first copy, and passes it by in the second.
        var branch = DemandsProgram.RowWithin(profile.Table(), "id % 6 < 2");
        Assert.Equal((3, 3), (branch.Count, branch.Reach));
    }

    [Fact]
    public void The_sets_of_single_demands_add_up_to_the_reach()
    {
        var profile = DemandsProgram.Record(program.Release, "1", "mixed").Profile;

        var entries = profile.KeptDemands.SelectMany(demand => demand.Sets).SelectMany(set => set.Segments());
        var demandsOfSegment = entries.CountBy(segment => segment).ToDictionary();
        var reach = profile.Assemblies.Single().Reach!.Entered;
        Assert.True(demandsOfSegment.Count > 50);
        Assert.All(demandsOfSegment, segment => Assert.Equal(segment.Value, reach[segment.Key]));
    }

    [Fact]
    public void A_sample_keeps_executions_exact_and_says_how_many_demands_it_has()
    {
        var (outcome, profile) = DemandsProgram.Record(program.Release, "4", "mixed");

        // The sample is binomial, with a mean of 505 and a deviation of 19.5. Each range is over six deviations wide.
        var table = profile.Table();
        var basis = ReachBasis.Of(profile)!;
        Assert.True(basis.IsSample);
        Assert.InRange(basis.Demands!.Value, 380, 630);
        Assert.Equal(basis.Demands, profile.KeptDemands.Length);
        Assert.All(DemandsProgram.Tally(outcome), own =>
        {
            var row = DemandsProgram.RowAt(table, own.Line);
            Assert.Equal(own.Count, row.Count);
            Assert.Equal(own.Reach / (double)MixedDemands, row.ReachShare!.Value, tolerance: 0.12);
            Assert.True(row.ReachShare > 0);
        });
    }

    [Fact]
    public void A_long_run_keeps_a_bounded_number_of_demands_and_all_that_enter_rare_code()
    {
        var profile = DemandsProgram.Record(program.Release, "1", "many", "50000").Profile;

        var ordinals = profile.KeptDemands.Select(demand => demand.Ordinal).ToList();
        Assert.InRange(ordinals.Count, RareDemands.MostDemands, RareDemands.MostDemands + 100);
        Assert.All(Enumerable.Range(1, 10), step => Assert.Contains(step * 5000, ordinals));
        Assert.Equal(10, DemandsProgram.RowWithin(profile.Table(), RareBranch).Reach);
    }

    [Fact]
    public void A_demand_is_known_by_its_trace_id_if_it_has_one()
    {
        const string TraceId = "4bf92f3577b34da6a3ce929d0e0e4736";

        var profile = DemandsProgram
            .Record(program.Release, "1", "traced", $"00-{TraceId}-00f067aa0ba902b7-01")
            .Profile;

        Assert.Equal([("1", ""), ("2", TraceId)], profile.KeptDemands.Select(demand => (demand.Name, demand.TraceId)));
    }

    [Fact]
    public void Demands_that_are_still_open_end_with_their_process()
    {
        var profile = DemandsProgram.Record(program.Release, "1", "unfinished").Profile;

        Assert.Equal((2, 2), (profile.Demands, profile.Table().Rows.Max(row => row.Reach)));
    }

    [Fact]
    public void A_collectible_context_whose_demands_were_followed_still_unloads()
    {
        var (outcome, profile) = DemandsProgram.Record(program.Release, "1", "unload");

        Assert.Equal(("True", 2), (outcome.Output.Trim(), ReachBasis.Of(profile)!.Demands));
    }

    [Theory]
    [InlineData("0", "")]
    [InlineData("1%", "PROFILESCALER_PER_DEMAND takes a whole number")]
    public void Without_a_valid_setting_executions_are_counted_and_reach_is_not(string setting, string warning)
    {
        var (outcome, profile) = DemandsProgram.Record(program.Release, setting, "many", "5000");

        var row = DemandsProgram.RowWithin(profile.Table(), RareBranch);
        Assert.Equal((1, null), (row.Count, row.Reach));
        Assert.Equal(warning.Length == 0, outcome.Error.Length == 0);
        Assert.Contains(warning, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_window_has_the_reach_and_the_demands_of_its_own_time()
    {
        var (counters, first) = (scratch["counters"], scratch["first.psprof"]);
        var command = new ProcessStartInfo("dotnet", [program.Release, "live"]);
        command.Environment[CounterFolder.PerDemandVariable] = "1";
        using var service = new LiveProcess(command, counters, LiveProcess.Often);

        // The loop runs id % 4 times.
        Array.ForEach(["3", "4"], id => service.Ask(id));
        LiveProcess.UntilCounted(counters, 2);
        LiveProcess.Until(() => CounterFolder.Collect(counters).KeptDemands.Length == 2);
        Command.Run("collect", counters, "--out", first).Succeeded();
        Array.ForEach(["7", "8", "6"], id => service.Ask(id));
        service.CloseInput();
        service.Ended().Succeeded();
        var window = CounterFolder.CollectSince(counters, first);

        var loop = DemandsProgram.RowWithin(window.Table(), LoopBody);
        var whole = DemandsProgram.RowWithin(ProfileFile.Read(first).Plus(window).Table(), LoopBody);
        Assert.Equal((5, 2, 8, 3), (loop.Count, loop.Reach, whole.Count, whole.Reach));
        Assert.Equal(["3", "4", "5"], window.KeptDemands.Select(demand => demand.Name));
    }

    [Fact]
    public void Run_follows_demands_when_asked()
    {
        var path = scratch["run.psprof"];

        Command
            .Spawn("run", "--per-demand", "--out", path, "--", "dotnet", program.Release, "many", "10000")
            .Succeeded();

        Assert.Equal(2, DemandsProgram.RowWithin(SegmentTable.Read(path), RareBranch).Reach);
    }

    [Fact]
    public void Each_file_is_one_demand_that_is_named_after_it_and_a_failure_is_kept()
    {
        // The loop runs id % 4 times, and the program exits with 3 for an id of 2.
        string[] files =
        [
            scratch.Write("in/a b.txt", "3"),
            scratch.Write("in/b.txt", "4"),
            scratch.Write("in/sub/c.txt", "2"),
        ];
        scratch.Write("in/.git/d.txt", "1");
        scratch.Write("in/e.md", "1");
        var path = scratch["each.psprof"];

        var outcome = Command.Spawn(
            "run",
            "--each",
            scratch["in"] + "/**/*.txt",
            "--out",
            path,
            "--",
            "dotnet",
            program.Release,
            "file",
            "{}"
        );

        var profile = ProfileFile.Read(path);
        var loop = DemandsProgram.RowWithin(profile.Table(), LoopBody);
        Assert.Equal((3, 3, 1, 5, 2), (outcome.ExitCode, profile.Demands, profile.Failures, loop.Count, loop.Reach));
        Assert.Equal(
            files.Select(Path.GetFullPath),
            profile.KeptDemands.Select(demand => Path.GetFullPath(demand.Name))
        );
        Assert.Contains("[3/3]", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("in", "file", "write {} where the command takes the file")]
    [InlineData("in/*.md", "{}", "matches no file")]
    [InlineData("nowhere", "{}", "matches no file")]
    public void Each_refuses_a_command_with_no_place_for_the_file_or_no_file(
        string files,
        string argument,
        string message
    )
    {
        scratch.Write("in/a.txt", "1");

        var outcome = Command.Run(
            "run",
            "--each",
            scratch[files],
            "--out",
            scratch["p.psprof"],
            "--",
            "dotnet",
            argument
        );

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("static IEnumerable<int> Serve() { yield return 1; }")]
    [InlineData("static async void Serve() { await Task.Yield(); }")]
    public void A_demand_method_whose_work_outlives_it_is_named_and_gives_no_reach(string method)
    {
        var source = $"class P {{ static void Main() {{ Serve(); Serve(); }} {method} }}";
        var plain = TestProgram.FromText(scratch, source).CompileTo(scratch["plain"]);
        var options = new InstrumentationOptions(plain, scratch["counted"]) { Demands = ["P.Serve"] };

        var result = Instrumenter.Instrument(options, TestContext.Current.CancellationToken);
        var profile = DemandsProgram.Record(result.Assemblies.Single().Path, "1").Profile;

        Assert.Contains(result.Warnings, warning =>
            warning.Contains("P.Serve cannot be followed", StringComparison.Ordinal)
        );
        Assert.Equal((2, null), (profile.Demands, ReachBasis.Of(profile)));
    }
}
