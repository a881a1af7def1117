using ProfileScaler.Source.Projects;

namespace ProfileScaler.Testing.Running;

/// <summary>One <c>dotnet test</c> of one test project on one framework.</summary>
/// <param name="Test">The project.</param>
/// <param name="Report">What the runner said.</param>
/// <param name="ExitCode">The runner's exit code.</param>
/// <param name="Counters">
/// The folder of counter files and journals, which is empty after a run without counters.
/// </param>
/// <param name="Duration">How long the run took.</param>
internal sealed record SuiteRun(
    BuiltProject Test,
    RunnerReport Report,
    int ExitCode,
    string Counters,
    TimeSpan Duration
)
{
    /// <summary>Microsoft.Testing.Platform's exit code for a project in which a filter left no test.</summary>
    private const int NoTestsRan = 8;

    public bool RunnerFailed => ExitCode is not (0 or NoTestsRan);

    /// <summary>Whether the run went wrong in a way that no failed test accounts for.</summary>
    public bool FailedOtherwise => RunnerFailed && Report.Failed == 0;

    /// <summary>The same run, once some of its failures are known to be the counters' doing.</summary>
    /// <param name="names">The names of the failed tests that pass without counters.</param>
    public SuiteRun Excusing(IReadOnlySet<string> names)
    {
        bool IsExcused(TestOutcome outcome) => outcome.Verdict == Verdict.Failed && names.Contains(outcome.Name);

        var outcomes = Report.Outcomes.Select(outcome =>
            IsExcused(outcome) ? outcome with { Verdict = Verdict.FailedOnlyWithCounters } : outcome
        );
        var failed = Math.Max(0, Report.Failed - Report.Outcomes.Count(IsExcused));
        var isAllExcused = names.Count > 0 && failed == 0 && !Report.HasOtherErrors;
        return this with
        {
            Report = Report with { Outcomes = [.. outcomes], Failed = failed },
            ExitCode = isAllExcused ? 0 : ExitCode,
        };
    }
}
