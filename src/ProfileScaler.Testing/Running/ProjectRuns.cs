using ProfileScaler.Input;
using ProfileScaler.Testing.Building;

namespace ProfileScaler.Testing.Running;

/// <summary>The runs of one test project: with counters on one framework, and without them on any others.</summary>
internal sealed record ProjectRuns(SuiteRun Counted, IReadOnlyList<SuiteRun> Others)
{
    /// <summary>The exit code of the first run that failed, or 0.</summary>
    public int ExitCode => Others.Prepend(Counted).FirstOrDefault(run => run.RunnerFailed)?.ExitCode ?? 0;

    /// <param name="project">The project.</param>
    /// <param name="copy">The folder of the instrumented copy of its output.</param>
    /// <param name="runner">Runs the tests.</param>
    /// <param name="retriedMethods">The names of the tests that are run again when they fail.</param>
    /// <param name="options">Where messages go.</param>
    public static ProjectRuns Of(
        TestProject project,
        string copy,
        SuiteRunner runner,
        IReadOnlySet<string> retriedMethods,
        SuiteOptions options
    )
    {
        if (project.Others.Count > 0)
        {
            var others = Wording.List(project.Others.Select(test => test.Framework));
            options.Note(
                $"{project.Name}: the counts come from {project.Counted.Framework}. On {others} the same tests add no "
                    + "evidence, and run only for their failures. Choose another with --framework."
            );
        }

        options.Code.Progress?.Invoke($"Testing {project.Name}");
        var first = WithLastAttemptsOnly(runner.RunAll(project.Counted, copy), retriedMethods);
        var counted = WithCounterFailuresExcused(first, copy, runner, options);
        var plain = project.Others.Select(test =>
            WithLastAttemptsOnly(runner.RunAll(test, copy: null), retriedMethods)
        );
        return new ProjectRuns(counted, [.. plain]);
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
