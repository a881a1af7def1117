using ProfileScaler.Source.Projects;
using ProfileScaler.Testing.Running;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Testing;

/// <summary>Runners' reports, written by hand.</summary>
internal static class Runs
{
    public static Verdict VerdictOf(char letter) =>
        letter switch
        {
            'P' => Verdict.Passed,
            'F' => Verdict.Failed,
            'S' => Verdict.Skipped,
            'C' => Verdict.FailedOnlyWithCounters,
            _ => throw new ArgumentOutOfRangeException(nameof(letter)),
        };

    /// <summary>A report of Microsoft.Testing.Platform, from lines such as <c>P Adds(1)</c>.</summary>
    public static RunnerReport Report(params string[] lines)
    {
        var outcomes = lines.Select(line => new TestOutcome(line[2..], null, VerdictOf(line[0]))).ToList();
        return new RunnerReport(outcomes, lines.Count(line => line[0] == 'P'), lines.Count(line => line[0] == 'F'));
    }

    /// <summary>The same report as VSTest gives it, with each test's full method.</summary>
    public static RunnerReport FromVSTest(this RunnerReport report) =>
        report with
        {
            Outcomes = [.. report.Outcomes.Select(outcome => outcome with { FullMethod = outcome.Name })],
        };

    /// <summary>A run whose output and counters are both in the folder.</summary>
    public static SuiteRun In(ScratchFolder scratch, RunnerReport report, int? exitCode = null)
    {
        var facts = scratch.Write("facts", $"Project={scratch["T.csproj"]}\nAssembly=T.dll\nFramework=net10.0");
        var code = exitCode ?? (report.Failed > 0 ? 1 : 0);
        return new SuiteRun(new BuiltProject(facts), report, code, scratch.Root, TimeSpan.Zero);
    }
}
