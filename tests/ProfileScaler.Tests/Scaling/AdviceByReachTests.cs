using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Scaling;

public sealed class AdviceByReachTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Untested_code_comes_first_and_thin_code_says_how_many_tests_close_it()
    {
        var advice = Command.Run(["recommend", .. Tables(), "--json"]).Json;

        // The ratios are 1 for main and loop, 1000 · 0.4/2 for thin, and 1000 · 0.01 · e for never.
        var sum = 1 + 1 + 200 + (10 * Math.E);
        var holes = advice.Items("holes");
        Assert.Equal("reach", advice.Text("by"));
        Assert.Equal(["never", "thin"], holes.Select(hole => hole.Text("id")));
        Assert.Equal(200 / sum, holes[1].Number("share"), 1e-9);

        var fewest = Enumerable.Range(1, 1000).First(more => (1000 + more) * 0.4 / (2 + more) < 10);
        Assert.Equal([1, fewest], holes.Select(hole => hole.Number("testsNeeded")));
        Assert.Contains(
            "2 tests reach this, and 40% of field demands do. "
                + $"2 more tests would halve its risk, and {fewest} would take it off this list.",
            Command.Run(["recommend", .. Tables()]).Unwrapped,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void By_executions_the_busy_loop_comes_first()
    {
        var advice = Command.Run(["recommend", .. Tables(), "--by", "executions", "--json"]).Json;

        var first = advice.Items("holes").First();
        Assert.Equal(("executions", "loop"), (advice.Text("by"), first.Text("id")));
        Assert.Equal((1000 * 500) - 1000, first.Number("moduleExecutions"));
    }

    [Fact]
    public void With_no_field_profile_ten_tests_close_a_hole()
    {
        var holes = Command.Run(["recommend", .. Tables()[..4], "--json"]).Json.Items("holes");

        Assert.Equal([("never", 1), ("thin", 8)], holes.Select(hole => (hole.Text("id"), hole.Number("testsNeeded"))));
    }

    [Theory]
    [InlineData("recommend")]
    [InlineData("report")]
    public void Reach_cannot_be_chosen_where_it_is_not_known(string command)
    {
        string[] output = command == "report" ? ["--out", scratch["report.md"]] : [];

        Command
            .Run([command, .. scratch.Table("test", 100, 5, reach: null), "--by", "reach", .. output])
            .Refused("--by reach", "test.csv", "'reach' column");
    }

    [Theory]
    [InlineData("reach", "Lines that drive the bound by reach", "| thin | 87.3% | 2 | 40% |")]
    [InlineData("executions", "Lines that drive S", "| loop | 68.7% | 1 | 500 |")]
    public void The_report_ranks_lines_by_the_model_that_it_names(string model, string title, string firstRow)
    {
        Command.Run(["report", .. Tables(), "--by", model, "--out", scratch["report.md"]]).Succeeded();

        var report = File.ReadAllText(scratch["report.md"]);
        Assert.Contains($"Ranked by {model}", report, StringComparison.Ordinal);
        Assert.Equal(firstRow, report.Split(title)[1].Split('\n')[4]);
    }

    [Theory]
    [InlineData("report.md")]
    [InlineData("report.html")]
    public void The_report_leads_with_picks_and_recommend_points_to_them(string name)
    {
        var test = Recordings.Of(10, Recordings.Build("App", ("Main", 10), ("Rare", 0)));
        var used = Recordings.Build("App", ("Main", 1), ("Rare", 1));
        var field = Recordings.Of(1, used) with { KeptDemands = [KeptDemand.OfAll([used]) with { File = "odd.txt" }] };
        string[] inputs = ["--test", scratch.Save("t.psprof", test), "--field", scratch.Save("f.psprof", field)];

        Command.Run(["report", .. inputs, "--out", scratch[name]]).Succeeded();

        var beforeFigures = File.ReadAllText(scratch[name]).Split("Untested use")[0];
        Assert.Contains("odd.txt", beforeFigures, StringComparison.Ordinal);
        Assert.Contains("only once its result is checked", beforeFigures, StringComparison.Ordinal);
        Assert.Contains(
            "profilescaler pick",
            Command.Run(["recommend", .. inputs]).Unwrapped,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_theory_is_one_entry_and_a_sweep_is_none()
    {
        var advice = Command.Run("recommend", "--test", Suite(), "--budget", "30", "--json").Json;

        // Each of three methods has one test of its own and the sweep, so they share the budget evenly.
        var mix = advice.Items("mix");
        Assert.Equal(
            [("T.Parses", 20), ("T.Prints", 10)],
            mix.Select(each => (each.Text("name"), each.Number("runs")))
        );
        Assert.Equal(2, mix[0].Items("cases").Count);
        Assert.Equal(["T.All_files_are_fresh"], advice.Items("sweeps").Select(name => name.GetString()));
    }

    [Fact]
    public void A_test_that_is_left_out_gets_no_runs_and_stays_evidence()
    {
        string[] plan = ["recommend", "--test", Suite(), "--budget", "30", "--json"];

        var advice = Command.Run([.. plan, "--exclude-test", "Parses"]).Json;

        Assert.Equal([("T.Prints", 30)], advice.Items("mix").Select(each => (each.Text("name"), each.Number("runs"))));
        Assert.All(advice.Items("holes"), hole => Assert.Equal(2, hole.Number("testReach")));
        Command.Run([.. plan, "--exclude-test", "Parse"]).Refused("'Parse'", "T.Parses");
        Command.Run([.. plan, "--exclude-test", "T.*"]).Refused("leaves nothing");
    }

    [Fact]
    public void A_plan_credits_a_test_with_no_more_reach_than_it_must_have_had()
    {
        // Each test makes 10 demands. The suite entered Loop in 14, so Long did in at least 14 − 6, and at most 10.
        var counted = Recordings.Build("App", ("Serve", 20), ("Loop", 506));
        var build = counted with { Reach = new ReachCounts([20, 14], 20, 526) };
        TestPart Test(string name, long loops) =>
            new(name, 1, TimeSpan.FromSeconds(1), [new SparseCounts(build.Packed.Id, [0, 1], [10, loops])]);
        var suite = Recordings.Of(20, build) with
        {
            DemandSources = DemandSources.DemandMethods,
            Tests = [Test("T.Long(1)", 500), Test("T.Short", 6)],
        };
        var field = Recordings.Of(1, Recordings.Build("App", ("Serve", 1), ("Loop", 1)));
        string[] inputs = ["--test", scratch.Save("t.psprof", suite), "--field", scratch.Save("f.psprof", field)];

        var after = Command.Run(["recommend", .. inputs, "--budget", "1", "--json"]).Json.GetProperty("after");

        Assert.Equal((1 + (30.0 / (14 + 8))) / 2, after.Number("scaleFactor"), 1e-9);
    }

    [Fact]
    public void Start_up_code_stays_in_the_bound_and_is_no_advice()
    {
        MethodMap Method(string name, MethodKind kind) =>
            new(name, name, name, [new() { Length = 10 }]) { Kind = kind };
        var map = new AssemblyMap(
            "App",
            [Method("Serve", MethodKind.Ordinary), Method("Init", MethodKind.Initializer)]
        );
        string Save(string name, long demands) =>
            scratch.Save(name, Recordings.Of(demands, new AssemblyCounts(new PackedMap(map), [demands, 1], 0)));

        var advice = Command.Run("recommend", "--test", Save("t.psprof", 99), "--field", Save("f.psprof", 1), "--json");

        Assert.Empty(advice.Json.Items("holes"));
        Assert.Equal(0.99, advice.Json.Number("startUpShare"), 1e-9);
    }

    [Fact]
    public void What_a_pool_makes_once_in_each_process_comes_after_thinly_tested_code()
    {
        string Save(string name, long demands, long processes, long rare)
        {
            var build = Recordings.Build("App", ("Main", demands), ("Pooled::.ctor()", rare), ("Thin", rare));
            return scratch.Save(name, Recordings.Of(demands, build) with { Processes = processes });
        }

        var (test, field) = (Save("t.psprof", 1000, 1, rare: 1), Save("f.psprof", 20, 20, rare: 20));
        var items = Command.Run("recommend", "--test", test, "--field", field, "--json").Json.Items("methods");

        Assert.Equal(
            [("Thin", "thinlyTested"), ("Pooled::.ctor()", "firstUse")],
            items.Select(item => (item.Text("method"), item.Text("kind")))
        );
    }

    [Fact]
    public void An_assembly_that_no_test_runs_is_one_item()
    {
        var tool = Recordings.Build("Tool", ("Read", 0), ("Write", 0));
        var test = scratch.Save("t.psprof", Recordings.Of(1, Recordings.Build("App", ("Main", 1)), tool));

        var item = Assert.Single(Command.Run("recommend", "--test", test, "--json").Json.Items("methods"));

        Assert.Contains("--exclude Tool", item.Text("advice"), StringComparison.Ordinal);
        Assert.Equal(2, item.Items("holes").Count);
    }

    private string[] Tables() =>
        [
            "--test",
            scratch.Write("test.csv", Table("main,10,1000,1000", "loop,10,1000,1000", "thin,10,2,2", "never,10,0,0")),
            "--test-demands",
            "1000",
            "--field",
            scratch.Write("field.csv", Table("main,10,100,100", "loop,10,50000,100", "thin,10,40,40", "never,10,1,1")),
            "--field-demands",
            "100",
        ];

    private static string Table(params string[] rows) => string.Join('\n', ["segment,length,count,reach", .. rows]);

    private string Suite()
    {
        var build = Recordings.Build("App", ("Number", 2), ("Word", 2), ("Print", 2));
        TestPart Test(string name, params int[] segments) =>
            new(name, 1, TimeSpan.FromSeconds(1), [new(build.Packed.Id, segments, [.. segments.Select(_ => 1L)])]);
        var suite = Recordings.Of(4, build) with
        {
            Tests =
            [
                Test("T.All_files_are_fresh", 0, 1, 2),
                Test("T.Parses(\"(1)\")", 0),
                Test("T.Parses(Order) #2", 1),
                Test("T.Prints", 2),
            ],
        };
        return scratch.Save("suite.psprof", suite);
    }
}
