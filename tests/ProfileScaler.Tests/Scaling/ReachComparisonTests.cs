using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Scaling;

public sealed class ReachComparisonTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    // These are the worked values of docs/explanation/theory.md.
    [Theory]
    [InlineData(1e4, 1e6, 1, 1e4, 1e4, 1e4, 0.505, 5000.5, 5000.5, 2.995732e-4, 1)]
    [InlineData(1e4, 1e4, 100, 1e4, 1e4, 1e4, 1, 50.5, 50.5, 2.995732e-4, 4.223781e-2)]
    [InlineData(1e4, 1000, 1000, 1e4, 1e6, 100, 500.5, 0.55, 5.5, 0.2995732, 0.3820559)]
    [InlineData(1e6, 0, 0, 100, 0, 0, 0.5, 0.5, 1359141.414, 2.995732e-6, 3.625306e-2)]
    [InlineData(1e6, 0, 0, 1e6, 50, 5, 68.457046, 7.295705, 1359141.414, 5.299573e-5, 7.612194e-5)]
    public void The_worked_values_hold(
        double tests,
        double testCount,
        double testReach,
        double demands,
        double count,
        double reach,
        double scale,
        double reachScale,
        double anyUse,
        double perExecution,
        double confidenceBound
    )
    {
        var test = scratch.Table("test", tests, testCount, testReach);

        var result = Compare(test, scratch.Table("field", demands, count, reach), "--faults", "1", "--json").Json;
        var worst = Command.Run(["worst-case", .. test, "--json"]).Json;

        AssertClose(scale, result.Number("scaleFactor"));
        AssertClose(reachScale, result.Number("reachScaleFactor"));
        AssertClose(reachScale / (Math.E * tests), result.Number("reachRescaledBound"));
        AssertClose(perExecution, result.Number("perExecutionBound"));
        AssertClose(confidenceBound, result.Number("confidenceBound"));
        AssertClose(anyUse, worst.Number("reachBound"));
        Assert.InRange(result.Number("exactConfidenceBound"), 0.8 * confidenceBound, result.Number("confidenceBound"));
        Assert.True(result.Number("mixedBound") >= result.Number("confidenceBound"));
    }

    [Fact]
    public void Without_field_reach_each_execution_is_taken_to_be_in_another_demand()
    {
        var result = Compare(
            scratch.Table("test", 1000, 100, 10),
            scratch.Table("field", 1000, 300, null),
            "--json"
        ).Json;

        AssertClose(0.5 + (0.5 * 0.3 / 0.01), result.Number("reachScaleFactor"));
    }

    [Fact]
    public void Without_test_reach_there_is_no_figure_by_reach_but_there_is_the_way_to_get_one()
    {
        var outcome = Compare(
            scratch.Table("test", 1e4, 1e4, null),
            scratch.Table("field", 1e4, 1e4, 1e4),
            "--faults",
            "1",
            "--json"
        );

        var result = outcome.Json;
        Assert.Equal((null, null), (result.Text("reachScaleFactor"), result.Text("reachRescaledBound")));
        Assert.Contains(
            "'reach' column",
            result.GetProperty("reasons").Text("reachScaleFactor"),
            StringComparison.Ordinal
        );
        Assert.Contains("each execution as an independent trial", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_field_of_rates_is_taken_as_exact_and_the_summary_says_so()
    {
        var test = scratch.Table("test", 1e4, 1e4, 100);
        string[] field =
        [
            "--field",
            scratch.Write("rates.csv", "segment,length,rate,reach\nmain,10,1,1\nbody,10,3,50%\n"),
        ];

        AssertClose(0.5 * Math.Log(20) / 100, Compare(test, field, "--json").Json.Number("confidenceBound"));
        Assert.Contains("takes the field's rates as exact", Compare(test, field).Unwrapped, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        1e6,
        1,
        1e4,
        1e4,
        "body: 100% of field demands reach it, and 1 test did. For a claim of about 0.1, 37 tests"
    )]
    [InlineData(
        100,
        100,
        1e7,
        1e4,
        "body: a field demand runs it 1,000 times, and all the tests ran it 100 times. For a claim of about 0.1, the tests must run it 36,889 times"
    )]
    public void A_bound_of_1_comes_with_its_cause_and_its_cure(
        double testCount,
        double testReach,
        double count,
        double reach,
        string text
    )
    {
        var outcome = Compare(
            scratch.Table("test", 1e4, testCount, testReach),
            scratch.Table("field", 1e4, count, reach)
        );

        Assert.Contains(text, outcome.Unwrapped, StringComparison.Ordinal);
    }

    [Fact]
    public void A_factor_that_is_low_only_for_unused_code_is_given_without_it_too()
    {
        var test = scratch.Write("test.csv", "segment,length,rate\nused,10,1\nidle,30,0\n");
        var field = scratch.Write("field.csv", "segment,length,rate\nused,10,2\nidle,30,0\n");

        Assert.Contains(
            "only 25% of the code ran in either profile. For a fault in that part, the factor of 0.5 becomes 2.",
            Compare(["--test", test], ["--field", field]).Unwrapped,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_summary_leads_with_the_share_of_untested_demands()
    {
        var outcome = Compare(scratch.Table("test", 100, 0, 0), scratch.Table("field", 1000, 900, 125));

        Assert.StartsWith(
            "12.5% of field demands run code that no test ran.",
            outcome.Unwrapped,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(4, 0.5, true)]
    // With only the first demand kept, each of the other three entries could be by a demand of its own.
    [InlineData(1, 0.75, false)]
    public void A_demand_that_runs_two_pieces_of_untested_code_counts_once(int kept, double share, bool isExact)
    {
        static Profile Run(long first, long second) =>
            ImpliedReach.AsOneDemand(
                Recordings.Of(1, Recordings.Build("App", ("Main", 1), ("First", first), ("Second", second)))
            );
        var field = ProfileSum.Of([Run(3, 1), Run(1, 1), Run(0, 0), Run(0, 0)]);

        var comparison = Rescaling.Compare(
            Run(0, 0).Table(),
            (field with { KeptDemands = field.KeptDemands[..kept] }).Table()
        );

        Assert.Equal((share, isExact), (comparison.UntestedShare, comparison.Untested.IsExact));
    }

    // The bound for one fault is 0.0184 by executions, and 2.02e-5 by reach.
    [Theory]
    [InlineData(0, "--max-bound", "0.02")]
    [InlineData(1, "--max-bound", "0.018")]
    [InlineData(1, "--max-bound", "0.018", "--by", "executions")]
    [InlineData(0, "--max-bound", "2.1e-5", "--by", "reach")]
    [InlineData(1, "--max-bound", "2e-5", "--by", "reach")]
    [InlineData(0, "--max-untested", "0")]
    public void A_gate_holds_the_larger_bound_or_the_one_that_is_named(int exitCode, params string[] gate)
    {
        var (test, field) = (scratch.Table("test", 1e4, 1000, 1000), scratch.Table("field", 1e4, 1e6, 100));

        var report = Command.Run(["report", .. test, .. field, "--faults", "1", "--out", scratch["r.md"], .. gate]);

        Assert.Equal(
            (exitCode, exitCode),
            (Compare(test, field, ["--faults", "1", .. gate]).ExitCode, report.ExitCode)
        );
    }

    [Theory]
    [InlineData(1, "--max-untested", "49%")]
    [InlineData(0, "--max-untested", "50%")]
    [InlineData(1, "--max-bound", "0.9", "--faults", "1", "--by", "reach")]
    [InlineData(2, "--max-bound", "0.9")]
    public void A_gate_does_not_pass_on_what_is_unknown(int exitCode, params string[] gate)
    {
        var outcome = Compare(scratch.Table("test", 1000, 0, null), scratch.Table("field", 1000, 500, null), gate);

        Assert.Equal(exitCode, outcome.ExitCode);
    }

    [Fact]
    public void Deleting_a_test_never_lowers_a_gated_figure()
    {
        var random = new Random(8);
        Profile Run()
        {
            var counts = Enumerable
                .Range(0, 6)
                .Select(i => ($"M{i}", i == 0 || random.Next(i + 1) == 0 ? random.NextInt64(1, 50) : 0));
            return ImpliedReach.AsOneDemand(Recordings.Of(1, Recordings.Build("App", [.. counts])));
        }

        for (var trial = 0; trial < 30; trial++)
        {
            var field = ProfileSum.Of(Enumerable.Range(0, 10).Select(_ => Run())).Table();
            var tests = Enumerable.Range(0, 8).Select(_ => Run()).ToList();
            double[] Figures(int kept)
            {
                var result = Rescaling.Compare(
                    ProfileSum.Of(tests.Take(kept)).Table(),
                    field,
                    new() { Faults = 0.001 }
                );
                return
                [
                    result.RescaledBound.Value!.Value,
                    result.ReachRescaledBound.Value!.Value,
                    result.UntestedShare,
                ];
            }

            for (var kept = 1; kept < tests.Count; kept++)
            {
                Assert.All(Figures(kept).Zip(Figures(kept + 1)), pair =>
                    Assert.True(pair.First >= pair.Second * (1 - 1e-12))
                );
            }
        }
    }

    private static void AssertClose(double expected, double actual) => Assert.Equal(expected, actual, 1e-6 * expected);

    private static Outcome Compare(string[] test, string[] field, params string[] more) =>
        Command.Run(["compare", .. test, .. field, .. more]);
}
