using System.Text.Json;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Tests.Flow.BareGraphs;

namespace ProfileScaler.Tests.Flow;

/// <summary>What is shown when the field exceeds a maximum rate, or when some code has none.</summary>
public sealed class FieldCheckTests : IDisposable
{
    private const string TestTable = "segment,length,count,max_rate\nroot,10,100,1\nloop,10,200,4\n";

    private static readonly MethodMap Looping = Method("Serve", Node(1, 2), Node(1, 2), Node(1, 1, 3), Node(1));

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(4, 0)]
    [InlineData(4.01, 1)]
    public void A_tables_max_rate_is_held_against_the_field(double rate, int exitCode)
    {
        var field = scratch.Write(
            "field.csv",
            FormattableString.Invariant($"segment,length,rate\nroot,10,1\nloop,10,{rate}\n")
        );

        var outcome = Command.Run(["worst-case", .. TestOptions(), "--field", field, "--max-scale", "100", "--json"]);

        var worst = JsonElement.Parse(outcome.Output);
        Assert.Equal(exitCode, outcome.ExitCode);
        Assert.Equal(exitCode == 0 ? (1 + (4 / 2.0)) / 2 : null, worst.Optional("sumBound"));
        Assert.Equal(exitCode == 0 ? [] : ["loop"], worst.Items("exceeded").Select(segment => segment.Text("id")));
    }

    [Theory]
    [InlineData("report.md")]
    [InlineData("report.html")]
    public void A_report_withdraws_the_worst_case_and_names_the_segment(string name)
    {
        var field = scratch.Write("field.csv", "segment,length,rate\nroot,10,1\nloop,10,9\n");

        var outcome = Command.Run(["report", .. TestOptions(), "--field", field, "--out", scratch[name]]).Succeeded();

        var report = File.ReadAllText(scratch[name]);
        Assert.Contains("'loop'", outcome.Error, StringComparison.Ordinal);
        Assert.Contains("withdrawn", report, StringComparison.Ordinal);
        Assert.DoesNotContain("The most that S can be", report, StringComparison.Ordinal);
        Assert.DoesNotContain("is proved from the code", report, StringComparison.Ordinal);
    }

    [Fact]
    public void An_assumed_loop_bound_is_held_against_a_recorded_field()
    {
        var test = Save("test.psprof", Recorded(2, [2, 2, 4, 2], Looping));
        var field = Save("field.psprof", Recorded(2, [2, 12, 14, 2], Looping));
        JsonElement WorstCase(string trips) =>
            Command.Run("worst-case", "--test", test, "--field", field, "--assume-loops", trips, "--json").Json;

        var body = WorstCase("5").Items("exceeded")[0];

        Assert.Equal(("App:Serve:1", 6, 5), (body.Text("id"), body.Number("fieldRate"), body.Number("maxRate")));
        Assert.Null(WorstCase("5").Optional("pathBound"));
        Assert.NotNull(WorstCase("6").Optional("pathBound"));
    }

    [Fact]
    public void Code_that_only_the_field_has_withdraws_the_worst_case()
    {
        var serve = Method("Serve", Node(1));

        var worst = WorstCaseAnalysis
            .Analyze(Recorded(1, [1], serve))
            .HeldAgainst(Recorded(1, [1, 1], serve, Method("New", Node(1))));

        Assert.Null(worst.Tightest);
        Assert.Equal("New", Assert.Single(worst.Exceeded).Segment.Method);
    }

    [Fact]
    public void With_unbounded_code_no_summary_or_report_has_a_sum_over_the_rest()
    {
        var test = Save("test.psprof", Recorded(2, [2, 2, 4, 2], Looping));

        var json = Command.Run("worst-case", "--test", test, "--json").Json;
        var summary = Command.Run("worst-case", "--test", test).Unwrapped;
        Command.Run("report", "--test", test, "--out", scratch["report.md"]).Succeeded();

        Assert.Equal((null, null), (json.Optional("sumBound"), json.Optional("pathBound")));
        Assert.Empty(json.Items("path"));
        Assert.DoesNotContain("orst path", summary, StringComparison.Ordinal);
        Assert.Contains("called by reflection", summary, StringComparison.Ordinal);
        Assert.DoesNotMatch("partial|the sum bound", File.ReadAllText(scratch["report.md"]));
        Assert.Contains("unless it repeats", Command.Run("fair", test).Unwrapped, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{ "version": 1, "limits": [{ "kind": "loop", "key": "\ud800", "limit": 1 }] }""")]
    [InlineData("""{ "\ud800": 1, "version": 1, "limits": [] }""")]
    public void A_limits_file_with_half_a_character_is_refused(string text)
    {
        var test = Save("test.psprof", Recorded(2, [2, 2, 4, 2], Looping));

        Command
            .Run("worst-case", "--test", test, "--limits", scratch.Write("limits.json", text))
            .Refused("limits.json");
    }

    private string[] TestOptions() => ["--test", scratch.Write("test.csv", TestTable), "--test-demands", "100"];

    private string Save(string name, SegmentTable table)
    {
        ProfileFile.Write(table.Recording!, scratch[name]);
        return scratch[name];
    }
}
