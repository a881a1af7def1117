namespace ProfileScaler.Testing.Running;

/// <summary>
/// Finds the tests that fail only because of the counters, such as those that compare methods' IL. It runs just the
/// failed tests again, on the user's own build and on the instrumented copy.
/// </summary>
/// <remarks>
/// To excuse a failure of the program would make every bound too optimistic. A test that fails now and then, or only
/// after some other test, may well pass once without counters. So a test is excused only if it passes twice without
/// them and fails twice more with them. A real failure usually shows in the first of those runs, and costs no other.
/// </remarks>
internal static class CounterFailures
{
    private static readonly bool[] WithCountersInTurn = [false, true, true, false];

    /// <summary>
    /// The names of the run's failed tests that pass without counters and fail with them, every time.
    /// </summary>
    /// <param name="run">The run with counters.</param>
    /// <param name="userFilter">The user's own <c>--filter</c>.</param>
    /// <param name="rerun">Runs the tests that some arguments select, with counters or without.</param>
    public static HashSet<string> Find(SuiteRun run, string? userFilter, Func<bool, string[], RunnerReport> rerun)
    {
        var suspects = run.Report.Outcomes.Where(outcome => outcome.Verdict == Verdict.Failed).ToList();
        foreach (var withCounters in WithCountersInTurn)
        {
            if (suspects.Count == 0)
            {
                break;
            }

            var reports = RerunFilters.For(run, suspects, userFilter).ConvertAll(filter => rerun(withCounters, filter));
            var verdicts = reports
                .SelectMany(report => report.Outcomes)
                .ToLookup(test => test.Name, test => test.Verdict);

            // Several cases can have one name, so each of its failures must be matched by the verdict that is needed.
            var failuresOfName = suspects.CountBy(test => test.Name).ToDictionary();
            suspects.RemoveAll(test =>
                !PointsAtCounters([.. verdicts[test.Name]], failuresOfName[test.Name], withCounters)
            );
        }

        return [.. suspects.Select(test => test.Name)];
    }

    private static bool PointsAtCounters(List<Verdict> verdicts, int failuresBefore, bool withCounters)
    {
        var failed = verdicts.Count(verdict => verdict == Verdict.Failed);
        var passed = verdicts.Count(verdict => verdict == Verdict.Passed);
        return withCounters ? failed >= failuresBefore : failed == 0 && passed >= failuresBefore;
    }
}
