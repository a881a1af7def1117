using System.Globalization;
using System.Text.Json;
using ProfileScaler.Tests.Scaling;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Cli;

public sealed class CompareCommandTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(RescalingTests.Examples), MemberType = typeof(RescalingTests))]
    public void Tables_give_the_worked_values(
        double[] test,
        double[] field,
        long? tests,
        double[]? module,
        double scaleFactor
    )
    {
        string[] demands = tests is null ? [] : ["--test-demands", $"{tests}"];
        string[] modules = module is null ? [] : ["--module", Table("module", "count", module)];

        var json = Command
            .Run([
                "compare",
                "--test",
                Table("test", "rate", test),
                "--field",
                Table("field", "rate", field),
                "--json",
                .. demands,
                .. modules,
            ])
            .Json;

        Assert.Equal(scaleFactor, json.Number("scaleFactor"), 5e-7);
        Assert.Equal(scaleFactor, json.Items("segments").Sum(segment => segment.Number("contribution")), 5e-7);
    }

    [Fact]
    public void Count_tables_give_every_bound_at_full_precision()
    {
        var json = Command
            .Run(
                "compare",
                "--test",
                Table("test", "count", 1000, 990, 10),
                "--test-demands",
                "1e3",
                "--field",
                Table("field", "count", 40, 20, 20),
                "--field-demands",
                "40",
                "--faults",
                "10",
                "--confidence",
                "99%",
                "--json"
            )
            .Json;

        const double ScaleFactor = (1 + (0.5 / 0.99) + 50) / 3;
        Assert.Equal(ScaleFactor, json.Number("scaleFactor"), 1e-13);
        Assert.Equal(10 / (Math.E * 1000), json.Number("testBound"), 1e-17);
        Assert.Equal(ScaleFactor * 10 / (Math.E * 1000), json.Number("rescaledBound"), 1e-15);
        Assert.Equal(0.5 * Math.Log(100) / 10, json.Number("perExecutionBound"), 1e-14);
        Assert.Equal(
            ["reachScaleFactor", "reachRescaledBound", "mixedBound"],
            json.GetProperty("reasons").EnumerateObject().Select(reason => reason.Name)
        );
    }

    [Fact]
    public void What_is_unknown_is_null_beside_a_reason()
    {
        var json = Compare("--json").Json;

        Assert.All(["testBound", "rescaledBound", "confidenceBound"], key =>
            Assert.Equal(JsonValueKind.Null, json.GetProperty(key).ValueKind)
        );
        Assert.Matches("--faults.*--test-demands", json.Text("reason"));
    }

    [Fact]
    public void JSON_lists_every_segment_with_the_keys_of_the_contract()
    {
        var segments = Compare("--json", "--top", "1").Json.Items("segments");

        Assert.Equal(["s0", "s1", "s2"], segments.Select(segment => segment.Text("id")));
        Assert.Superset(
            new HashSet<string> { "id", "assembly", "method", "file", "lines", "length", "contribution" },
            segments[0].EnumerateObject().Select(property => property.Name).ToHashSet()
        );
    }

    [Fact]
    public void The_summary_rounds_its_bounds_up()
    {
        // The exact figures are 17.168, 1.1036e-3, 0.018948 and 0.14979.
        var text = Compare("--test-demands", "1000", "--faults", "3").Succeeded().Unwrapped;

        Assert.StartsWith(
            "No field demand ran code that no test ran. In the field, the bound on failure is 17.2 times as high",
            text
        );
        Assert.Contains("Bound under test 0.00111 per demand", text);
        Assert.Contains("Bound in the field 0.019 per demand", text);
        Assert.Contains("Confidence bound 0.15 per field demand, at 95%", text);
        Assert.Contains("not a confidence bound", text);
    }

    [Theory]
    [InlineData("17.17", 0)]
    [InlineData("17.16", 1)]
    public void The_gate_fails_above_its_limit_and_the_result_is_still_printed(string limit, int exitCode)
    {
        var outcome = Compare("--max-scale", limit, "--json");

        Assert.Equal(
            (exitCode, exitCode == 1),
            (outcome.ExitCode, outcome.Error.Contains($"above --max-scale {limit}", StringComparison.Ordinal))
        );
        Assert.Equal(17.168350, JsonElement.Parse(outcome.Output).Number("scaleFactor"), 5e-7);
    }

    [Fact]
    public void A_profile_passes_a_gate_of_one_against_itself_though_its_sum_is_inexact()
    {
        // In doubles, nine ninths add up to just over 1.
        var table = Table("same", "rate", [.. Enumerable.Repeat(1.0, 9)]);
        Assert.Equal(0, Command.Run("compare", "--test", table, "--field", table, "--max-scale", "1").ExitCode);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void The_culture_changes_nothing(string culture)
    {
        string[] options =
        [
            "--test-demands",
            "1000000",
            "--faults",
            "2.5",
            "--confidence",
            "0.975",
            "--max-scale",
            "1.5",
        ];
        Outcome[] RunIn(CultureInfo current)
        {
            CultureInfo.CurrentCulture = current;
            return
            [
                Compare(options),
                Compare([.. options, "--json"]),
                Command.Run("show", scratch["test.csv"], "--demands", "1000000"),
            ];
        }

        var original = CultureInfo.CurrentCulture;
        try
        {
            // Where the system has no culture data, the marks are still not the invariant ones.
            var foreign = (CultureInfo)
                (
                    CultureInfo.GetCultures(CultureTypes.AllCultures).FirstOrDefault(known => known.Name == culture)
                    ?? CultureInfo.InvariantCulture
                ).Clone();
            (
                foreign.NumberFormat.NumberDecimalSeparator,
                foreign.NumberFormat.NumberGroupSeparator,
                foreign.NumberFormat.NegativeSign
            ) = (",", ".", "\u2212");
            var outcomes = RunIn(foreign);

            Assert.Contains("S = 17.2", outcomes[0].Unwrapped);
            Assert.Equal(RunIn(CultureInfo.InvariantCulture), outcomes);
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    private Outcome Compare(params string[] options) =>
        Command.Run([
            "compare",
            "--test",
            Table("test", "rate", 1, 0.99, 0.01),
            "--field",
            Table("field", "rate", 1, 0.5, 0.5),
            .. options,
        ]);

    private string Table(string name, string column, params double[] values) =>
        scratch.Write(
            $"{name}.csv",
            $"segment,length,{column}\n"
                + string.Concat(values.Select((value, index) => FormattableString.Invariant($"s{index},10,{value}\n")))
        );
}
