using System.Text.Json;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Upcoming;

[BuildsPrograms]
public sealed class SarifTests(FareRepository fares) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_changes_lines_are_warnings_and_old_debt_is_a_note_at_paths_from_the_repositorys_root()
    {
        var results = Run(OfChange("untested")).Items("results");

        Assert.Equal(
            [(12, "warning"), (23, "warning"), (FareRepository.OldDebtLine + 4, "note")],
            results.Select(result => (LineOf(result), result.Text("level")))
        );
        Assert.All(results, result => Assert.Equal("src/My%20Fares.cs", UriOf(result)));
        Assert.Contains("up to 50% of field demands are assumed to", results[0].GetProperty("message").Text("text"));
    }

    [Fact]
    public void A_fingerprint_outlasts_edits_around_its_line_and_another_checkout()
    {
        static string? Fingerprint(JsonElement result) =>
            result.GetProperty("partialFingerprints").Text("primaryLocationLineHash");

        var before = Assert.Single(Run(OfChange("none")).Items("results"));
        var movedDown = Assert.Single(Run(OfChange("moved down")).Items("results"));
        var amongOthers = Run(OfChange("untested")).Items("results");

        Assert.Equal(LineOf(before) + 2, LineOf(movedDown));
        Assert.Equal(Fingerprint(before), Fingerprint(movedDown));
        Assert.Equal(Fingerprint(before), Fingerprint(amongOthers[^1]));
        Assert.Equal(amongOthers.Count, amongOthers.DistinctBy(Fingerprint).Count());
    }

    [Fact]
    public void It_has_every_property_that_GitHub_requires_within_its_limits()
    {
        var log = Write(OfChange("untested"));

        Assert.Equal("2.1.0", log.Text("version"));
        Assert.EndsWith("sarif-2.1.0.json", log.Text("$schema"));
        var run = Assert.Single(log.Items("runs"));
        var rules = run.GetProperty("tool").GetProperty("driver").Items("rules");
        Assert.All(rules, rule =>
        {
            Assert.InRange(rule.Text("name")!.Length, 1, 255);
            Assert.InRange(rule.GetProperty("properties").Items("tags").Count, 0, 10);
            Assert.All(["shortDescription", "fullDescription", "help"], key =>
                Assert.InRange(rule.GetProperty(key).Text("text")!.Length, 1, 1024)
            );
        });
        Assert.All(run.Items("results"), result =>
            Assert.Equal(result.Text("ruleId"), rules[(int)result.Number("ruleIndex")].Text("id"))
        );
    }

    [Fact]
    public void With_no_field_it_notes_the_code_that_no_test_runs()
    {
        var results = Run("--test", fares.Baseline, "--source", fares.Checkout("none")).Items("results");

        Assert.Contains(
            (FareRepository.OldDebtLine, "untested-code"),
            results.Select(result => (LineOf(result), result.Text("ruleId")))
        );
    }

    [Fact]
    public void Findings_past_the_limit_or_outside_the_repository_are_left_out_with_a_warning()
    {
        const int Lines = 5002;
        scratch.Write("big/a.c", "");
        string Hits(int hits) => string.Concat(Enumerable.Range(2, Lines).Select(line => $"DA:{line},{hits}\n"));
        string Report(string name, int hits) =>
            scratch.Write(
                name,
                $"SF:a.c\nDA:1,2\n{Hits(hits)}end_of_record\nSF:gone[1].c\nDA:1,{hits}\nend_of_record\n"
            );
        string[] inputs =
        [
            "--test",
            Report("test.info", 0),
            "--test-demands",
            "9",
            "--field",
            Report("field.info", 1),
            "--field-demands",
            "9",
        ];

        var run = Run([.. inputs, "--source", scratch["big"]]);

        Assert.Equal(5000, run.Items("results").Count);
        var notes = run.Items("invocations")[0]
            .Items("toolExecutionNotifications")
            .ConvertAll(note => note.GetProperty("message").Text("text")!);
        Assert.Contains(notes, note => note.Contains("5,000 most urgent of 5,002 findings", StringComparison.Ordinal));
        Assert.Contains(notes, note =>
            note.Contains(@"1 finding with no line in the repository: gone\[1\].c:1", StringComparison.Ordinal)
        );
    }

    private static JsonElement LocationOf(JsonElement result) =>
        Assert.Single(result.Items("locations")).GetProperty("physicalLocation");

    private static double LineOf(JsonElement result) => LocationOf(result).GetProperty("region").Number("startLine");

    private static string? UriOf(JsonElement result) => LocationOf(result).GetProperty("artifactLocation").Text("uri");

    private string[] OfChange(string edit) =>
        [
            "--test",
            fares.Record(edit),
            "--field",
            fares.Field,
            "--baseline",
            fares.Baseline,
            "--source",
            Path.Combine(fares.Checkout(edit), "src"),
        ];

    private JsonElement Run(params string[] options) => Write(options).Items("runs")[0];

    private JsonElement Write(string[] options)
    {
        Command.Run(["report", .. options, "--out", scratch["findings.sarif"]]).Succeeded();
        return JsonElement.Parse(File.ReadAllText(scratch["findings.sarif"]));
    }
}
