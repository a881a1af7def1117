using ProfileScaler.Input;
using ProfileScaler.Testing.Running;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Testing;

/// <summary>The reading of what runners are told, and of what they say.</summary>
public sealed class RunnerTextTests
{
    [Theory]
    [InlineData("M", "M")]
    [InlineData("Space.Outer+Inner.M", "M")]
    [InlineData("M (2.5,\"a.b\")", "M")]
    [InlineData("Space.Fixture(1.5).M<System.Int32>(2.5)", "M")]
    [InlineData("Space.Fixture(\"a 1.0\").M(\"b\")", "M")]
    [InlineData("Space.Class.M(text: \"a).b\")", "M")]
    [InlineData("Space.Class.M(\"a\\\").b\")", "M")]
    [InlineData("Space.Class.M(')', '\"', 1.5)", "M")]
    [InlineData("Module.adds two numbers", "adds two numbers")]
    public void The_method_is_found_in_a_runners_name(string name, string method) =>
        Assert.Equal(method, TestOutcome.MethodIn(name));

    [Fact]
    public void The_platforms_lines_give_the_tests_and_its_summary_gives_the_numbers()
    {
        var printed = new List<string>();
        var output = new PlatformOutput(printed.Add);
        string[] passedTest = ["\e[32mpassed\e[m Adds(1, 2) (1s 014ms)", "  from Tests.dll"];
        string[] rest =
        [
            "failed (canceled) Waits (5m 00s 001ms)",
            "  failed: 99",
            "skipped Later (maybe)",
            "failed (try 1) Flaky (3ms)",
            "failed (try 2) Flaky (3ms)",
            "Test run summary: Failed!",
            "  total: 4",
            "  failed: 2",
            "  succeeded: 1",
        ];

        Array.ForEach([.. passedTest, .. rest], output.Read);

        Assert.Equal(
            Runs.Report("P Adds(1, 2)", "F Waits", "S Later (maybe)", "F Flaky").Outcomes,
            output.Report.Outcomes
        );
        Assert.Equal((1, 2), (output.Report.Passed, output.Report.Failed));
        Assert.Equal(rest, printed);
    }

    [Theory]
    [InlineData("[xUnit.net 00:00:00.26] N.C.M [FAIL]", false)]
    [InlineData("The active test run was aborted.", true)]
    public void A_trx_file_gives_each_case_once_and_tells_a_crash_from_a_failure(string error, bool isOtherError)
    {
        using var scratch = new ScratchFolder();
        var file = scratch.Write(
            "run.trx",
            $"""
            <TestRun xmlns="http://microsoft.com/schemas/VisualStudio/TeamTest/2010">
              <Results>
                <UnitTestResult testId="1" testName="M" outcome="Failed"><InnerResults>
                  <UnitTestResult testId="1" testName="M (1)" outcome="Passed" />
                  <UnitTestResult testId="1" testName="M (2)" outcome="Timeout" />
                </InnerResults></UnitTestResult>
                <UnitTestResult testId="2" testName="N.C.Later" outcome="NotExecuted" />
              </Results>
              <TestDefinitions>
                <UnitTest id="1"><TestMethod className="N.C" name="M" /></UnitTest>
                <UnitTest id="2"><TestMethod className="N.C" name="N.C.Later" /></UnitTest>
              </TestDefinitions>
              <ResultSummary><RunInfos><RunInfo outcome="Error"><Text>{error}</Text></RunInfo></RunInfos></ResultSummary>
            </TestRun>
            """
        );

        var report = TrxReports.Read([file]);

        Assert.Equal(
            [
                new("N.C.M (1)", "N.C.M", Verdict.Passed),
                new("N.C.M (2)", "N.C.M", Verdict.Failed),
                new TestOutcome("N.C.Later", "N.C.Later", Verdict.Skipped),
            ],
            report.Outcomes
        );
        Assert.Equal((1, 1, isOtherError), (report.Passed, report.Failed, report.HasOtherErrors));
    }

    [Fact]
    public void Arguments_are_parted_into_the_builds_the_first_runs_and_the_rest()
    {
        const string Words =
            "-c Release --framework=net8.0 -p:A=1 /p B=2 --no-build --filter:Kind=1 --logger trx "
            + "--filter-method A B --filter-trait K=1 --coverage --report-trx-filename=a.trx --blame -- -c X";

        var parsed = new RunnerArguments("Debug", null).With(Words.Split(' '));

        Assert.Equal(
            ("Release", "net8.0", "Kind=1", true, false),
            (parsed.Configuration, parsed.Framework, parsed.Filter, parsed.NoBuild, parsed.NoRestore)
        );
        Assert.Equal("-property:A=1 -property:B=2", string.Join(' ', parsed.Properties));
        Assert.Equal(
            "--logger trx --filter-method A B --coverage --report-trx-filename=a.trx",
            string.Join(' ', parsed.FirstRunOnly)
        );
        Assert.Equal("--filter-trait K=1 --blame", string.Join(' ', parsed.Others));
        Assert.Equal("-- -c X", string.Join(' ', parsed.Trailing));
    }

    [Theory]
    [InlineData("--filter")]
    [InlineData("--artifacts-path=here")]
    [InlineData("-r:linux-x64")]
    public void An_argument_that_cannot_be_honoured_is_refused(string word) =>
        Assert.Throws<BadInputException>(() => new RunnerArguments(null, null).With([word]));
}
