using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Testing.Running;

namespace ProfileScaler.Testing.Collecting;

/// <summary>
/// Counts the demands and failures of one test project. Each test case is one demand, however many frameworks it ran
/// on, and is a failure if it failed on any of them.
/// </summary>
internal static class ProjectVerdict
{
    /// <summary>A profile with the project's demands and failures, and no counts.</summary>
    /// <param name="runs">The project's runs.</param>
    /// <param name="tests">The calls of tests in the counted run that are evidence, or that never ended.</param>
    /// <param name="repeats">How many passed tests are left out, since another project has run them already.</param>
    /// <param name="warn">Told of a run that broke off.</param>
    public static Profile Of(ProjectRuns runs, IReadOnlyList<FollowedCall> tests, long repeats, Action<string> warn)
    {
        var report = runs.Counted.Report;
        var (failedElsewhere, ofThosePassedHere) = FailuresOnOtherFrameworks(runs);
        var passed = Math.Max(0, report.Passed - repeats - ofThosePassedHere);
        var failed = report.Failed + failedElsewhere;

        var unfinished = tests.Where(test => test.Ended is null).Select(test => test.Name).ToList();
        var brokeOff = unfinished.Count > 0 || runs.Counted.FailedOtherwise;
        if (unfinished.Count > 0)
        {
            warn(
                $"{Wording.List(unfinished)} never ended: the test host crashed, or gave up waiting. "
                    + "That counts as a failure."
            );
        }

        var troubled = runs.Others.Prepend(runs.Counted).Where(run => run.FailedOtherwise).ToList();
        foreach (var run in troubled.Where(run => run != runs.Counted || unfinished.Count == 0))
        {
            warn(
                $"The run of {Path.GetFileName(run.Test.Project)} on {run.Test.Framework} ended with code "
                    + $"{run.ExitCode}, though no test failed. That counts as a failure. "
                    + "If that framework cannot run here, choose another with --framework."
            );
        }

        // A host that crashes can take with it results that it had not yet reported, but not its journal.
        var demands = Math.Max(passed + failed, brokeOff ? tests.Count : 0);
        return new Profile([], demands)
        {
            PassedTests = passed,
            Failures = Math.Max(failed, brokeOff || troubled.Count > 0 ? 1 : 0),
            Complete = !brokeOff,
            Processes = 0,
        };
    }

    /// <summary>
    /// How many cases failed only on a framework that is not counted, and how many of those passed on that.
    /// </summary>
    private static (long Failed, long PassedWhenCounted) FailuresOnOtherFrameworks(ProjectRuns runs)
    {
        var failedHere = runs.Counted.Report.CountByName(Verdict.Failed);
        var passedHere = runs.Counted.Report.CountByName(Verdict.Passed);
        var failuresOfEachName = runs
            .Others.SelectMany(run => run.Report.CountByName(Verdict.Failed))
            .GroupBy(failures => failures.Key, failures => failures.Value);

        long failed = 0;
        long passedWhenCounted = 0;
        foreach (var onEachFramework in failuresOfEachName)
        {
            var more = Math.Max(0, onEachFramework.Max() - failedHere.GetValueOrDefault(onEachFramework.Key));
            failed += more;
            passedWhenCounted += Math.Min(more, passedHere.GetValueOrDefault(onEachFramework.Key));
        }

        // A failure whose name could not be read is still a failure.
        var mostOnOneFramework = runs.Others.Select(run => run.Report.Failed).DefaultIfEmpty().Max();
        return (Math.Max(failed, mostOnOneFramework - runs.Counted.Report.Failed), passedWhenCounted);
    }
}
