using ProfileScaler.Testing.Collecting;
using ProfileScaler.Testing.Running;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Testing;

/// <summary>A run is written as its verdicts and names, as in <c>P A,F B</c>.</summary>
public sealed class VerdictTests : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly List<string> warnings = [];

    public void Dispose() => scratch.Dispose();

    /// <summary>The first run is the counted one, and the others are on other frameworks.</summary>
    [Theory]
    [InlineData("P A,F B,S C,C D", 2, 1, 1)]
    [InlineData("P A,P B|P A,P B,P C", 2, 2, 0)]
    [InlineData("P A,P B|F A,P B|F A,P B", 2, 1, 1)]
    [InlineData("P A,P B|F A,P B|P A,F B", 2, 0, 2)]
    [InlineData("F A,P B|F A,P B", 2, 1, 1)]
    [InlineData("P A|P A,F B", 2, 1, 1)]
    [InlineData("C A,P B|F A,P B", 2, 1, 1)]
    [InlineData("F A,P A|F A,F A", 2, 0, 2)]
    public void A_case_is_one_demand_and_a_failure_if_it_fails_anywhere(
        string runs,
        int demands,
        int passed,
        int failures
    )
    {
        var all = runs.Split('|').Select(run => Run(run)).ToList();

        var verdict = ProjectVerdict.Of(new ProjectRuns(all[0], all[1..]), [], repeats: 0, warnings.Add);

        Assert.Equal(
            (demands, passed, failures, true),
            (verdict.Demands, verdict.PassedTests, verdict.Failures, verdict.Complete)
        );
        Assert.Empty(warnings);
    }

    [Fact]
    public void Tests_that_another_project_has_run_are_no_demands() =>
        Assert.Equal(
            1,
            ProjectVerdict.Of(new ProjectRuns(Run("P A,P B,P C"), []), [], repeats: 2, warnings.Add).Demands
        );

    [Fact]
    public void A_framework_that_cannot_run_is_a_failure_but_takes_no_counts_away()
    {
        var runs = new ProjectRuns(Run("P A"), [Runs.In(scratch, Runs.Report(), exitCode: 1)]);

        var verdict = ProjectVerdict.Of(runs, [], repeats: 0, warnings.Add);

        Assert.Equal((1, 1, true, 1), (verdict.Demands, verdict.Failures, verdict.Complete, runs.ExitCode));
        Assert.Contains("--framework", Assert.Single(warnings));
    }

    [Fact]
    public void A_crash_is_a_failure_and_the_journal_gives_the_tests_that_were_not_reported()
    {
        var journal = new Journal().Call("A").Call("B");
        journal.Begin("C");
        var runs = new ProjectRuns(Run("P A", exitCode: 1), []);

        var verdict = ProjectVerdict.Of(runs, FollowedCall.In(journal.Entries), repeats: 0, warnings.Add);

        Assert.Equal((3, 1, false), (verdict.Demands, verdict.Failures, verdict.Complete));
        Assert.StartsWith("Space.Class.C never ended", Assert.Single(warnings));
    }

    /// <summary>The journal has calls of M, each as its class, and ! if it threw.</summary>
    [Theory]
    [InlineData("F M,F M,P M", true, "", 0)]
    [InlineData("F Shown name,P Shown name", true, "", 0)]
    [InlineData("F M,P M,F Other", false, "A! A", 1)]
    [InlineData("F M,F M,F M", false, "A! A! A!", 1)]
    [InlineData("F M,P M", false, "A! B", 1)] // They are two tests with one name.
    [InlineData("F M,P M", false, "A! A B", 1)] // This runner does not list each attempt.
    [InlineData("F M,P M", false, "", 1)]
    [InlineData("P M,F M", true, "", 1)] // The user has told the runner to succeed.
    public void A_failed_attempt_is_no_failure_where_it_is_known_to_have_been_retried(
        string run,
        bool succeeded,
        string calls,
        int failed
    )
    {
        var journal = new Journal();
        foreach (var call in calls.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            journal.Call("M", threw: call.EndsWith('!'), name: $"{call[0]}.M");
        }

        journal.SaveIn(scratch);
        var ends = FailedMethod.TestEndsIn(scratch.Root);

        var report = RetriedFailures.RemovedFrom(Run(run).Report, succeeded, ends, new HashSet<string> { "M" });

        Assert.Equal((failed, failed), (report.Failed, report.CountByName(Verdict.Failed).Values.Sum()));
    }

    private SuiteRun Run(string verdicts, int? exitCode = null) =>
        Runs.In(scratch, Runs.Report(verdicts.Split(',')), exitCode);
}
