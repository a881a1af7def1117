using System.Text.RegularExpressions;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Upcoming;

/// <summary>What the author and the reviewer of a pull request read.</summary>
[BuildsPrograms]
public sealed class ChangeSummaryTests(FareRepository fares) : IDisposable
{
    private static readonly string[] Gates = ["--max-new-untested", "0.1%", "--max-bound-increase", "25%"];

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_clean_change_gets_its_verdicts_and_the_rest_is_folded()
    {
        var (outcome, text) = Report("tested", "summary.md");

        outcome.Succeeded();
        var (shown, folded) = (text.Split("<details>")[0], text.Split("<details>")[1]);
        Assert.StartsWith("## ProfileScaler: All gates passed", shown);
        Assert.Contains("is 0%, within --max-new-untested 0.1%.", shown);
        Assert.Contains("is 0%, within --max-bound-increase 25%.", shown);
        Assert.Contains(@"Assumed use (\*): the field ran an earlier build", shown);
        Assert.InRange(shown.Split('\n').Length, 1, 12);
        Assert.All(["has its use assumed for changed code", "Scale factor S", "It assumes that each fault"], part =>
            Assert.Contains(part, folded)
        );
        Assert.EndsWith("</details>\n", folded);
        Assert.All(["In doubt", "--max-scale", "The bound becomes"], part => Assert.DoesNotContain(part, text));
    }

    [Theory]
    [InlineData("summary.md")]
    [InlineData("report.html")]
    public void A_doubt_that_fails_the_gates_is_in_the_verdict(string name)
    {
        var failing = scratch["failing.psprof"];
        ProfileFile.Write(ProfileFile.Read(fares.Record("tested")) with { Failures = 1 }, failing);

        var outcome = Command.Run(["report", "--test", failing, .. Inputs("tested")[2..], "--out", scratch[name]]);

        Assert.Equal(1, outcome.ExitCode);
        var text = File.ReadAllText(scratch[name]);
        Assert.Contains("1 of 3 gates failed", text);
        Assert.Matches("Failed:.* records 1 failure. To accept that, give --allow failures.", text);
    }

    [Fact]
    public void A_line_has_its_path_from_the_root_and_its_code_as_code()
    {
        var (_, text) = Report("in part", "summary.md");

        Assert.Contains(
            @"- `src/My Fares.cs:15` (changed): 100%\* of field demands. "
                + "It is partly tested, but no test runs the part where n &gt; 70 is true."
                + "<br>`` fare += n > 70 ? n * 3 : 1; // `<b>` | @all ``\n",
            text.Split("<details>")[0]
        );
    }

    [Fact]
    public void A_partly_tested_line_is_named_with_its_part()
    {
        var outcome = Command.Run(["compare", .. Inputs("in part")]);

        Assert.StartsWith("This change leaves 3 lines partly untested", outcome.Output);
        Assert.Contains("My Fares.cs:15 (only the part where n > 70 is true)", outcome.Error);
        Assert.Contains("My Fares.cs:16 (only a lambda in the line)", outcome.Error);
        Assert.Matches(@"NEVER \S+ My Fares.cs:20 [^%]* \(only the part where n > 80 is true\)", outcome.Unwrapped);
        Assert.DoesNotMatch(@"My Fares.cs:13 fare -= 7; \(only", outcome.Unwrapped);
        Assert.Contains("is partly tested. No test runs a lambda in the line", Report("in part", "a.sarif").Text);
    }

    [Fact]
    public void A_hint_names_the_comment_that_fits_what_was_assumed()
    {
        string Hints(string edit) => Command.Run(["compare", .. Inputs(edit)]).Error;

        Assert.Matches("New code at [^\n]*My Fares.cs:20 .* '// profilescaler: calls N'", Hints("in part"));
        Assert.Contains("'// profilescaler: defensive'", Hints("untested"));
        Assert.DoesNotContain("calls N", Hints("untested"));

        // The field did run the line that this edit replaces.
        Assert.DoesNotContain("// profilescaler", Hints("old debt"));
    }

    [Fact]
    public void With_no_number_of_faults_the_figures_agree_with_the_answer()
    {
        var outcome = Command.Run(["compare", .. Inputs("tested")]).Succeeded();

        var bound = Regex.Match(outcome.Unwrapped, @"stays at (\S+) for each fault").Groups[1].Value;
        Assert.Contains($"Bound in the field {bound} per demand for each fault", outcome.Unwrapped);

        // 1/(50e) = 0.0073576, rounded up.
        Assert.Contains("Bound under test 0.00736 per demand, for each fault", outcome.Unwrapped);
        Assert.DoesNotContain("In doubt", outcome.Output);
        Assert.Contains("has its use assumed for changed code", outcome.Error);
    }

    [Fact]
    public void A_pick_quotes_its_line()
    {
        var outcome = Command.Run("pick", "--test", fares.Baseline, "--field", fares.Field).Succeeded();

        Assert.Matches(@"1\. demand .*\(My Fares.cs:13\)\. The bound becomes \S+ fare -= 7; 2\.", outcome.Unwrapped);
    }

    private string[] Inputs(string edit) =>
        [
            "--test",
            fares.Record(edit),
            "--field",
            fares.Field,
            "--baseline",
            fares.Baseline,
            "--source",
            fares.Checkout(edit),
            .. Gates,
        ];

    private (Outcome Outcome, string Text) Report(string edit, string name) =>
        (Command.Run(["report", .. Inputs(edit), "--out", scratch[name]]), File.ReadAllText(scratch[name]));
}
