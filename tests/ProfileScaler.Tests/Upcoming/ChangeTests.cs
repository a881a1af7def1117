using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Upcoming;

[BuildsPrograms]
public sealed class ChangeTests(FareRepository fares) : IDisposable
{
    private static readonly string[] Gates = ["--max-new-untested", "0", "--max-bound-increase", "0"];

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void An_edit_that_moves_no_rate_leaves_every_figure_as_it_was()
    {
        var before = Command.Run("compare", "--test", fares.Baseline, "--field", fares.Field, "--json").Json;

        var after = Command.Run(["compare", .. Inputs("tested"), "--upcoming", "--json"]).Json;

        Assert.All(["scaleFactor", "reachScaleFactor", "untestedShare", "length"], key =>
            Assert.Equal(before.Number(key), after.Number(key), tolerance: 1e-12)
        );
        var assumed = after.Items("segments").Where(row => row.TryGetProperty("useIsAssumed", out _));
        Assert.Equal(9, Assert.Single(assumed).Number("line"));

        // Of the seven lines that the field runs, one was edited.
        Assert.Equal(1 / 7.0, after.GetProperty("upcoming").Number("assumedShare"), tolerance: 1e-12);
    }

    [Fact]
    public void Without_the_flag_the_warning_or_the_error_names_it()
    {
        var whole = Command.Run(["compare", .. Inputs("tested")]).Succeeded();

        Assert.Contains("give --upcoming", whole.Error);
        var tables = new[] { fares.Record("tested"), fares.Field }.Select(path => SegmentTable.Read(path));
        var (test, field) = (OnlyOf(tables.First()), OnlyOf(tables.Last()));
        var error = Assert.Throws<BadInputException>(() => Rescaling.Compare(test, field));
        Assert.Contains("different versions of App", error.Message);
        Assert.Contains("--upcoming", error.Message);
        Assert.DoesNotContain("unrelated", error.Message);

        static SegmentTable OnlyOf(SegmentTable table) =>
            table with
            {
                Rows = [.. table.Rows.Where(row => row.Segment.Method == "Fare.Of")],
            };
    }

    [Theory]
    [InlineData("none")]
    [InlineData("tested")]
    [InlineData("unused")]
    [InlineData("moved down")]
    public void Old_debt_fails_no_change_that_adds_none(string edit)
    {
        var result = Compare(edit, Gates).Json;

        Assert.Equal(0.1, result.Number("untestedShare"), tolerance: 1e-12);
        Assert.Empty(result.GetProperty("change").Items("untestedLines"));
        Assert.Equal(0, result.GetProperty("change").Number("boundIncrease"));
    }

    [Fact]
    public void An_untested_edit_of_code_in_use_fails_and_names_its_line_and_what_it_leads_to()
    {
        var outcome = Compare("untested", Gates);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("Add tests that run My Fares.cs:12 and My Fares.cs:23.", outcome.Error);
        Assert.Equal([(12, "changed"), (23, "newlyUsed")], LinesOf(outcome));

        // The new decision may go either way for all the even inputs.
        var change = JsonElement.Parse(outcome.Output).GetProperty("change");
        Assert.Equal(0.5, change.Number("newUntestedShare"));

        // The bound is the sum over lines of the field's rate over the executions in test, of which none count as 1/e.
        // The new lines are a tested one and two untested, each at the rate 0.5.
        var added = (0.5 / 25) + (2 * 0.5 * Math.E);
        var (before, after) = (change.GetProperty("before"), change.GetProperty("after"));
        double Sum(JsonElement side) => side.Number("scaleFactor") * side.Number("length") / 50;
        Assert.Equal(added, Sum(after) - Sum(before), tolerance: 1e-9);
        Assert.Equal(added / Sum(before), change.Number("boundIncrease"), tolerance: 1e-9);
    }

    [Fact]
    public void An_edit_of_a_line_that_is_old_debt_is_the_changes_own()
    {
        var outcome = Compare("old debt", "--max-new-untested", "9%");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Equal([(FareRepository.OldDebtLine, "changed")], LinesOf(outcome));
        Compare("old debt", "--max-new-untested", "10%").Succeeded();
    }

    [Fact]
    public void A_change_that_only_deletes_tests_is_caught_by_both_gates()
    {
        var outcome = Command.Run([
            "compare",
            .. Inputs("none"),
            "--baseline",
            fares.Record("none", inputs: 95),
            "--json",
            .. Gates,
        ]);

        Assert.Equal([(FareRepository.OldDebtLine, "noLongerTested")], LinesOf(outcome));
        Assert.Contains("above --max-new-untested 0%.", outcome.Error);
        Assert.Contains("above --max-bound-increase 0%.", outcome.Error);
    }

    [Theory]
    [InlineData("summary.md")]
    [InlineData("report.html")]
    public void A_report_leads_with_the_change_and_fails_its_gate(string name)
    {
        var outcome = Command.Run([
            "report",
            .. Inputs("untested"),
            "--baseline",
            fares.Baseline,
            "--out",
            scratch[name],
            .. Gates,
        ]);

        Assert.Equal(1, outcome.ExitCode);
        var text = File.ReadAllText(scratch[name]);
        Assert.Contains("This change leaves 2 lines untested that up to 50% of field demands will run.", text);
        Assert.Contains("My Fares.cs:12", text);
        Assert.Contains("Assumed use", text);
        Assert.Contains("2 of 2 gates failed", text);
        Assert.Contains("is 50%, above --max-new-untested 0%.", text);
    }

    [Theory]
    [InlineData("pick")]
    [InlineData("recommend")]
    [InlineData("worst-case")]
    public void Every_command_that_takes_a_field_carries_it_over_and_says_so(string command)
    {
        var outcome = Command.Run([command, .. Inputs("untested"), "--upcoming"]).Succeeded();

        Assert.Contains("has its use assumed for changed code", outcome.Unwrapped);
        Assert.DoesNotContain("has no evidence for code that is changed", outcome.Error);
        Assert.DoesNotContain("withdrawn", outcome.Error);
    }

    [Fact]
    public void A_pick_is_credited_with_an_edited_line_but_not_with_one_behind_a_new_decision()
    {
        IEnumerable<double> NewlyTested(string edit) =>
            Command
                .Run(["pick", .. Inputs(edit), "--upcoming", "--json"])
                .Json.Items("picks")
                .SelectMany(pick => pick.Items("newlyTested"))
                .Select(segment => segment.Number("line"));

        Assert.Equal([FareRepository.OldDebtLine], NewlyTested("old debt"));
        Assert.Equal([FareRepository.OldDebtLine + 4], NewlyTested("untested"));
    }

    [Fact]
    public void Options_that_lack_an_input_are_refused_by_name()
    {
        var table = scratch.Write("table.csv", "segment,length,rate\na,1,1\n");

        Command
            .Run(["compare", .. Inputs("none"), "--max-new-untested", "0"])
            .Refused("--max-new-untested", "needs --baseline");
        Command.Run("recommend", "--test", fares.Baseline, "--upcoming").Refused("--upcoming", "needs --field");
        Command
            .Run("compare", "--test", fares.Baseline, "--field", table, "--upcoming")
            .Refused("table.csv", "recorded profile");
        Command.Run(["compare", .. Inputs("none"), "--baseline", table]).Refused("table.csv", "recorded profile");
    }

    private static IEnumerable<(double Line, string? Cause)> LinesOf(Outcome outcome) =>
        JsonElement
            .Parse(outcome.Output)
            .GetProperty("change")
            .Items("untestedLines")
            .Select(line => (line.Number("line"), line.Text("cause")));

    private string[] Inputs(string edit) => ["--test", fares.Record(edit), "--field", fares.Field];

    private Outcome Compare(string edit, params string[] options) =>
        Command.Run(["compare", .. Inputs(edit), "--baseline", fares.Baseline, "--json", .. options]);
}
