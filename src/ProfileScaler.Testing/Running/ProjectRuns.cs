using ProfileScaler.Input;

namespace ProfileScaler.Testing.Running;

/// <summary>The runs of one test project: with counters on one framework, and without them on any others.</summary>
internal sealed record ProjectRuns(SuiteRun Counted, IReadOnlyList<SuiteRun> Others)
{
    /// <summary>The exit code of the first run that failed, or 0.</summary>
    public int ExitCode => Others.Prepend(Counted).FirstOrDefault(run => run.RunnerFailed)?.ExitCode ?? 0;

    /// <summary>The same runs, without the failures that a retry made good or that the counters caused.</summary>
    /// <param name="copy">The folder of the instrumented copy of the project's output.</param>
    /// <param name="runner">Runs failed tests again.</param>
    /// <param name="retriedMethods">The names of the tests that are run again when they fail.</param>
    /// <param name="options">Where messages go.</param>
    public ProjectRuns Settled(
        string copy,
        SuiteRunner runner,
        IReadOnlySet<string> retriedMethods,
        SuiteOptions options
    )
    {
        var counted = WithCounterFailuresExcused(WithLastAttemptsOnly(Counted, retriedMethods), copy, runner, options);
        return new ProjectRuns(counted, [.. Others.Select(run => WithLastAttemptsOnly(run, retriedMethods))]);
    }

    private static SuiteRun WithLastAttemptsOnly(SuiteRun run, IReadOnlySet<string> retriedMethods)
    {
        var isFromPlatform = run.Report.Outcomes.All(outcome => outcome.FullMethod is null);
        if (run.Report.Failed == 0 || !isFromPlatform || !TestFrameworks.IsMSTest(run.Test))
        {
            return run;
        }

        var ends = FailedMethod.TestEndsIn(run.Counters);
        return run with { Report = RetriedFailures.RemovedFrom(run.Report, run.ExitCode == 0, ends, retriedMethods) };
    }

    private static SuiteRun WithCounterFailuresExcused(
        SuiteRun run,
        string copy,
        SuiteRunner runner,
        SuiteOptions options
    )
    {
        if (run.Report.Failed == 0)
        {
            return run;
        }

        options.Note($"Running {Wording.Count(run.Report.Failed, "failed test")} again, to rule out our own probes.");
        var names = CounterFailures.Find(run, options.Arguments.Filter, (withCounters, filter) =>
            runner.RunSome(run.Test, withCounters ? copy : null, filter).Report
        );
        var excused = run.Excusing(names);
        if (names.Count > 0)
        {
            var tests = Wording.Count(run.Report.Failed - excused.Report.Failed, "test");
            var list = string.Concat(names.Order(StringComparer.Ordinal).Select(name => $"\n  {name}"));
            options.Warn(
                $"{tests} failed only with counters, and passed without them. Such a test is neither a failure of "
                    + $"the program nor evidence, and is left out:{list}"
            );
        }

        return excused;
    }
}
