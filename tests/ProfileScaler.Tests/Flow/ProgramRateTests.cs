using System.Globalization;
using Microsoft.CodeAnalysis;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Flow;

[BuildsPrograms]
public sealed class ProgramRateTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(OptimizationLevel.Debug)]
    [InlineData(OptimizationLevel.Release)]
    public void Maximum_rates_follow_calls_delegates_handlers_and_state_machines(OptimizationLevel build)
    {
        var path = Repository.TestData("Rates/Calls.cs");
        var profile = (new TestProgram("Calls", path) with { Build = build }).RecordIn(
            scratch,
            "calls",
            "Service.Serve"
        );

        var worst = Command.Run("worst-case", "--test", profile, "--json").Json;

        var expected = File.ReadLines(path)
            .Select((text, index) => (Line: index + 1, Max: text.Split("// max ").ElementAtOrDefault(1) ?? ""))
            .Where(entry => entry.Max.Length > 0)
            .ToList();
        Assert.Equal(
            expected,
            expected.Select(entry =>
                (
                    entry.Line,
                    worst.AtLine(entry.Line).Optional("maxRate")?.ToString(CultureInfo.InvariantCulture) ?? "unbounded"
                )
            )
        );
        Assert.Equal(
            ["calls", "loop", "recursion"],
            worst.Items("unbounded").Select(limit => limit.Text("kind")).Order()
        );
        Assert.Null(worst.Optional("sumBound"));
        Assert.InRange(worst.Number("partialPathBound"), 0.1, worst.Number("partialSumBound"));
    }

    [Theory]
    [InlineData("Action<int> handlers = Add; handlers += Add; handlers(1);", "repeats")]
    [InlineData("var kept = Once(); kept.Count(); kept.Count();", "repeats")]
    [InlineData("typeof(S).GetMethod(\"Add\").Invoke(null, [1]);", "calls")]
    [InlineData("Action<int> kept = Add; if (total < 0) new List<int> { 1 }.ForEach(kept); kept(1);", "calls")]
    [InlineData("if (total < 0) Console.WriteLine(new S());", "calls")]
    public void Code_that_can_be_repeated_from_outside_has_no_bound(string body, string kind)
    {
        var source = $$"""
            S.Serve();
            class S
            {
                static int total;
                public static void Add(int value) => total += value;
                static IEnumerable<int> Once() { Add(1); yield return 1; }
                public static void Serve() { {{body}} }
                {{(
                body.Contains("new S", StringComparison.Ordinal)
                    ? "public override string ToString() { Add(1); return null; }"
                    : ""
            )}}
            }
            """;

        var worst = Command
            .Run(
                "worst-case",
                "--test",
                TestProgram.FromText(scratch, source).RecordIn(scratch, "app", "S.Serve"),
                "--json"
            )
            .Json;

        Assert.Null(worst.AtLine(5).Optional("maxRate"));
        Assert.Equal(kind, Assert.Single(worst.Items("unbounded")).Text("kind"));
    }

    [Theory]
    [InlineData(OptimizationLevel.Debug, "--json")]
    [InlineData(OptimizationLevel.Release, "--json")]
    [InlineData(OptimizationLevel.Release, "--json", "--dominance")]
    public void Figure_4_as_a_program_has_the_published_fair_rates(OptimizationLevel build, params string[] flags)
    {
        static string Lines(int count) => string.Concat(Enumerable.Repeat("x += 3;\n", count));

        // The test of B is the last of A.right's 20 lines, and that of C the last of B.right's 10.
        var source =
            $"S.F(1); class S {{ static int x; public static void F(int a) {{\nif (a == 0) {{\n{Lines(30)}}} else {{\n{Lines(19)}"
            + $"if (a == 1) {{\n{Lines(10)}}} else {{\n{Lines(9)}if (a == 2) {{\n{Lines(10)}}} else {{\n{Lines(90)}}} }} }} }} }}";
        var profile = (TestProgram.FromText(scratch, source) with { Build = build }).RecordIn(scratch, "figure", "S.F");

        var fair = Command.Run(["fair", profile, .. flags]).Json;

        Assert.Equal(
            BareGraphTests.Figure4Rates,
            new[] { 3, 34, 54, 65, 75, 86 }.Select(line => Math.Round(fair.AtLine(line).Number("fairRate"), 6))
        );
        var worstFirst = fair.Items("decisions")[0];
        Assert.Equal(("a == 1", 53), (worstFirst.Text("condition"), worstFirst.Number("line")));
        Assert.Equal(
            [("true", Math.Round(1 / 12.0, 5), 1), ("false", Math.Round(11 / 12.0, 5), 0)],
            worstFirst
                .Items("outcomes")
                .Select(outcome =>
                    (outcome.Text("label"), Math.Round(outcome.Number("fairShare"), 5), outcome.Number("testedShare"))
                )
        );
    }

    [Fact]
    public void A_table_gives_the_published_sum_bound_and_no_path()
    {
        var table = scratch.Write(
            "test.csv",
            "segment,length,rate,max_rate\nroot,10,1,1\nleft,10,0.99,1\nright,10,0.01,1\n"
        );

        var worst = Command.Run("worst-case", "--test", table, "--json").Json;

        Assert.Equal(34.003367, worst.Number("sumBound"), 6);
        Assert.Null(worst.Optional("pathBound"));
        Assert.Equal(
            (0, 1),
            (
                Command.Run("worst-case", "--test", table, "--max-scale", "35").ExitCode,
                Command.Run("worst-case", "--test", table, "--max-scale", "34").ExitCode
            )
        );
        Command.Run("fair", table).Refused("no flow graph");
    }

    [Fact]
    public void A_table_must_keep_to_its_maximum_rates_and_a_blank_one_is_unbounded()
    {
        Command
            .Run("worst-case", "--test", scratch.Write("over.csv", "segment,length,rate,max_rate\nloop,10,3,2\n"))
            .Refused("'loop'", "max_rate");

        var blank = scratch.Write("blank.csv", "segment,length,rate,max_rate\nroot,10,1,1\nloop,10,3,\n");
        Assert.Equal(
            "loop",
            Assert.Single(Command.Run("worst-case", "--test", blank, "--json").Json.Items("unbounded")).Text("id")
        );
        Assert.Equal(1, Command.Run("worst-case", "--test", blank, "--max-scale", "1e9").ExitCode);
    }
}
