using ProfileScaler.Tests.Flow;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Cli;

public sealed class BoundAndPlanCommandTests : IDisposable
{
    private const string Classes =
        "class,tests,probability\nc1,234,0.078\nc2,540,0.18\nc3,6,0.002\nc4,720,0.24\nc5,1500,0.5\n";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    // The two with 1e12 tests are chi-squared quantiles over 2n, which is what the binomial tends to.
    [Theory]
    [InlineData("bound tests --tests 3000", "bound", 9.980790e-4)]
    [InlineData("bound tests --tests 3000", "conservativeBound", 9.985774e-4)]
    [InlineData("bound tests --tests 1000 --failures 2", "bound", 6.282285e-3)]
    [InlineData("bound tests --tests 1e12", "bound", 2.995732e-12)]
    [InlineData("bound tests --tests 1e12 --failures 2", "bound", 6.295794e-12)]
    [InlineData("bound tests --tests 5 --failures 5", "bound", 1)]
    [InlineData("bound tests --tests 0", "bound", 1)]
    [InlineData("bound growth --faults 1 --tests 10000", "bound", 3.678794e-5)]
    [InlineData("bound growth --faults 10 --time 100", "meanTimeToFailure", 27.18282)]
    [InlineData("plan tests --target 1e-3 --confidence 99%", "tests", 4603)]
    [InlineData("plan tests --target 1e-3 --confidence 99%", "conservativeTests", 4606)]
    [InlineData("plan tests --target 6.282286e-3 --failures 2", "tests", 1000)]
    [InlineData("plan tests --target 1e-15", "tests", 2.995732e15)]
    [InlineData("plan rollout --tests 500 --runs 500000", "failureProbability", 0.998999)]
    [InlineData("plan rollout --tests 500 --runs 501", "failureProbability", 0.5)]
    [InlineData("plan rollout --tests 500 --runs 501 --risk 50%", "allowedRuns", 501)]
    [InlineData("plan rollout --tests 500 --runs 1004", "expectedFailures", 2)]
    [InlineData("plan rollout --tests 9 --runs 1 --target 0.5", "targetProbability", 1 - (1 / 1024.0))]
    [InlineData("plan rollout --tests 1000 --failures 1 --runs 1000", "failureProbability", 0.749875)]
    public void A_figure_has_its_value_from_theory(string command, string key, double expected) =>
        Assert.InRange(Run(command + " --json").Json.Number(key) / expected, 1 - 5e-7, 1 + 5e-7);

    // The ends are quantiles of beta distributions, found to 30 digits with mpmath.
    [Theory]
    [InlineData("bound tests --tests 1000 --failures 2", 2.4230112e-4, 7.2058389e-3)]
    [InlineData("bound tests --tests 1000", 0, 3.6820839e-3)]
    [InlineData("bound tests --tests 5 --failures 5", 0.47817625, 1)]
    [InlineData("bound tests --tests 9 --failures 1 --confidence 0.9999999999999999", 0, 1)]
    [InlineData("plan rollout --tests 1000 --failures 1 --runs 1", 2.4205897e-4, 5.5533836e-3)]
    public void A_two_sided_interval_leaves_half_of_alpha_on_each_side(string command, double lower, double upper)
    {
        var result = Run(command + " --two-sided --json").Json;

        Assert.Equal(lower, result.Number("intervalLower"), tolerance: lower * 1e-7);
        Assert.Equal(upper, result.Number("intervalUpper"), tolerance: upper * 1e-7);
    }

    // This is 0.999^501 − 0.99^501.
    [Fact]
    public void The_chance_of_an_interval_is_the_difference_of_its_ends() =>
        Assert.Equal(
            0.59926779,
            Run("plan rollout --tests 500 --runs 1 --above 1e-3 --target 1e-2 --json")
                .Json.Number("intervalProbability"),
            8
        );

    // A risk of 50% allows n + 1 runs after n, which is 501, then 1002 and so on.
    [Theory]
    [InlineData("--tests 500 --runs 1e5 --multiple 10", new[] { 5000.0, 50_000, 45_000 })]
    [InlineData("--tests 0 --runs 11 --multiple 1.5", new[] { 1.0, 2, 3, 5 })]
    [InlineData("--tests 100 --runs 231 --multiple 1.1", new[] { 110.0, 121 })]
    [InlineData("--tests 500 --runs 2000 --multiple 1.5 --risk 50%", new[] { 501.0, 752, 747 })]
    public void Phases_grow_by_the_multiple_as_far_as_any_risk_allows(string arguments, double[] expected)
    {
        var phases = Run($"plan rollout {arguments} --json").Json.GetProperty("phases").EnumerateArray();

        Assert.Equal(expected, phases.Select(phase => phase.Number("runs")));
    }

    [Fact]
    public void Fewer_than_five_failures_in_ten_thousand_runs_has_the_published_chance() =>
        Assert.Equal(
            0.096949,
            Run("plan rollout --tests 1000 --failures 1 --runs 1e4 --fewer-than 5 --json")
                .Json.Number("fewerThanProbability"),
            6
        );

    [Fact]
    public void Phases_stay_within_their_risk_and_leave_the_overall_risk_as_it_was()
    {
        var plan = Run("plan rollout --tests 99 --runs 1000 --risk 0.5 --json").Json;

        var phases = plan.Items("phases");
        Assert.Equal([100, 200, 400, 300], phases.Select(phase => phase.Number("runs")));
        Assert.Equal(1000 / 1100.0, 1 - phases.Aggregate(1.0, (none, phase) => none * (1 - phase.Number("risk"))), 12);
        Assert.Equal(plan.Number("failureProbability"), phases[^1].Number("overallRisk"));
        Assert.Contains(
            "not allow even one run",
            Run("plan rollout --tests 10 --runs 5 --risk 1%").Unwrapped,
            StringComparison.Ordinal
        );
    }

    // 1/2002 is 0.04995%, and 1/90 is 1.111%. With 9,999 tests, the target misses certainty by 2^-10,000.
    [Theory]
    [InlineData("plan rollout --tests 88 --runs 1", "is 1.2%")]
    [InlineData("plan rollout --tests 88 --runs 1 --risk 0.5", "stays 1.2%")]
    [InlineData("plan rollout --tests 2000 --runs 1", "is <0.1%")]
    [InlineData("plan rollout --tests 500 --runs 501", "is 50%")]
    [InlineData("plan rollout --tests 9999 --runs 1 --target 0.5", "at most 0.5 0.999")]
    public void A_rollout_rounds_to_the_safe_side(string command, string printed) =>
        Assert.Contains(printed, Run(command).Succeeded().Unwrapped, StringComparison.Ordinal);

    [Fact]
    public void Probability_that_a_table_leaves_out_counts_as_untested()
    {
        const string Table = "class,tests,probability\nnormal,1e9,0.9999991\n";
        var outcome = Run("bound classes TABLE --uncertainty 0.1 --json", Table);

        var expected = 9e-7 + (Math.Log(20) / 1e9);
        string[] bounds = ["exact", "binFilling", "singleBin", "uncertainExact", "uncertainSingleBin"];
        Assert.All(bounds, key => Assert.Equal(expected, outcome.Json.Number(key), 1e-14));
        Assert.Equal(Math.Log(20) / expected, outcome.Json.Number("relevantTests"), 0.1);
        Assert.Contains("sum to 9e-7 less than 1", outcome.Error, StringComparison.Ordinal);

        // Of the target 1e-6, only 1e-7 is left for the class: 0.9999991 · ln 20 / 1e-7 is 29,957,295.8.
        Assert.Equal(29_957_296, Run("plan classes TABLE --target 1e-6 --json", Table).Json.Number("tests"));
        Run("plan classes TABLE --target 1e-7", Table).Refused("9e-7 less than 1");
    }

    [Fact]
    public void Probabilities_that_sum_to_one_as_written_leave_nothing_out()
    {
        var rows = Enumerable.Range(0, 1000).Select(index => $"c{index},1e15,0.001\n");
        var outcome = Run("bound classes TABLE --json", "class,tests,probability\n" + string.Concat(rows));

        Assert.Equal(Math.Log(20) / 1e18, outcome.Json.Number("singleBin"), 1e-27);
        Assert.Empty(outcome.Error);
    }

    [Fact]
    public void Time_that_no_component_accounts_for_gets_a_warning() =>
        Assert.Contains(
            "sum to 0.6",
            Run("bound time TABLE", "component,time,usage\npump,1000,0.6\n").Succeeded().Error,
            StringComparison.Ordinal
        );

    [Fact]
    public void An_uncertain_profile_has_its_worst_case_and_its_padding()
    {
        var bound = Run("bound classes TABLE --uncertainty 0.1 --json", Classes).Json;

        Assert.Equal(9.980790e-4, bound.Number("exact"), 10);
        Assert.Equal(5.092745e-2, bound.Number("uncertainSingleBin"), 8);
        Assert.Equal(("c3", 300), (bound.Text("uncertainWorstClass"), bound.Number("padding")));
    }

    // ln 20 / 1e-3 is 2995.73 tests in all.
    [Theory]
    [InlineData("", new[] { 234, 540, 6, 719, 1498 })]
    [InlineData(" --uncertainty 0.1", new[] { 534, 839, 306, 1019, 1798 })]
    [InlineData(" --min-tests 300", new[] { 300, 540, 300, 719, 1498 })]
    [InlineData(" --max-probability 0.5", new[] { 1498, 1498, 1498, 1498, 1498 })]
    public void A_plan_gives_each_class_its_tests_rounded_up(string flags, int[] expected)
    {
        var plan = Run($"plan classes TABLE --target 1e-3 --json{flags}", Classes).Json;

        Assert.Equal(expected, plan.Items("classes").Select(entry => (int)entry.Number("tests")));
        Assert.Equal(expected.Sum(), plan.Number("tests"));
    }

    [Fact]
    public void A_failure_rate_follows_the_component_with_the_most_usage_for_its_time()
    {
        var bound = Run(
            "bound time TABLE --json",
            "component,time,usage\npump,1000,0.5\nworker,2000,4\nspare,0,0\n"
        ).Json;

        Assert.Equal(4 / 2000.0 * Math.Log(20), bound.Number("failureRate"), 12);
        Assert.Equal("worker", bound.Text("worstComponent"));
        Assert.Null(Run("bound time TABLE --json", "component,time,usage\npump,0,0.5\n").Json.Optional("failureRate"));
    }

    [Fact]
    public void Compare_gives_the_exact_confidence_bound_beside_bin_filling()
    {
        var test = scratch.Write("test.csv", "segment,length,count\na,1,2\nb,1,1\nc,1,997\n");

        var result = Run(
            $"compare --test {test} --test-demands 1000 --field TABLE --json",
            "segment,length,rate\na,1,0.2\nb,1,0.2\nc,1,0.6\n"
        ).Json;

        Assert.Equal(
            (0.399573, 0.260752),
            (Math.Round(result.Number("confidenceBound"), 6), Math.Round(result.Number("exactConfidenceBound"), 6))
        );
    }

    [Theory]
    [InlineData("bound tests --tests 100 --confidence 0.9")]
    [InlineData("bound classes TABLE --confidence 0.9")]
    [InlineData("plan tests --target 0.1 --confidence 0.9")]
    [InlineData("plan classes TABLE --target 0.1 --confidence 0.9")]
    [InlineData("plan rollout --tests 100 --runs 10 --risk 5% --confidence 0.9")]
    public void A_result_states_its_confidence_level_and_its_assumptions(string command)
    {
        var text = Run(command, Classes).Succeeded().Unwrapped;

        Assert.Contains("90%", text, StringComparison.Ordinal);
        Assert.Contains(" assume", text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        "bound classes TABLE",
        "class,tests,probability\na,1,0.5\nb,1,0.4\n",
        "table.csv, line 3",
        "sum to 0.9"
    )]
    [InlineData("bound classes TABLE", "class,tests,probability\na,-1,0.5\nb,1,0.5\n", "table.csv, line 2", "'-1'")]
    [InlineData("bound classes TABLE", "class,tests,probability\na,1,0.5\na,1,0.5\n", "table.csv, line 3", "line 2")]
    [InlineData("bound classes TABLE", "class,tests,probability\na,1,50\nb,1,50\n", "table.csv, line 2", "% sign")]
    [InlineData(
        "plan classes TABLE --target 0.1 --max-probability 0.1",
        "class\na\nb\n",
        "table.csv",
        "cannot sum to 1"
    )]
    [InlineData("bound time TABLE", "component,time,usage\na,1,0\n", "table.csv", "every usage is 0")]
    [InlineData("bound tests --tests 3 --failures 4", "", "4 failures", "--failures")]
    [InlineData("bound growth --faults 3", "", "--tests", "--time")]
    [InlineData("plan rollout --tests 9 --runs 9 --above 0.1", "", "--above", "--target")]
    [InlineData("plan rollout --tests 9 --runs 9 --above 0.1 --target 0.1", "", "--above", "higher --target")]
    [InlineData("plan tests --target 1e-30", "", "1e18", "target")]
    [InlineData("plan rollout --tests 1e6 --runs 1e15 --risk 1e-5", "", "phases", "--risk")]
    public void Bad_input_is_refused_with_its_place_and_cause(
        string command,
        string table,
        string place,
        string cause
    ) => Run(command, table).Refused(place, cause);

    private Outcome Run(string command, string table = "") =>
        Command.Run([.. command.Split(' ').Select(word => word == "TABLE" ? scratch.Write("table.csv", table) : word)]);
}
