using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Testing.Running;

/// <summary>
/// Takes the failed attempts before a retry out of a report. Under Microsoft.Testing.Platform, <c>dotnet test</c>
/// lists each of MSTest's attempts as a test of its own, where every other runner gives only the last.
/// </summary>
/// <remarks>
/// Two tests can have one name, so a failure that is followed by its own name need not have been retried. It is taken
/// out only if the runner's exit code or the journal says so too. One that stays only makes a bound higher.
/// </remarks>
internal static class RetriedFailures
{
    /// <param name="report">The report, with its outcomes in order.</param>
    /// <param name="runSucceeded">Whether the runner's exit code was 0.</param>
    /// <param name="testEnds">The journal entries at which tests ended. A run without counters has none.</param>
    /// <param name="retriedMethods">The names of the tests that are run again when they fail.</param>
    public static RunnerReport RemovedFrom(
        RunnerReport report,
        bool runSucceeded,
        IEnumerable<JournalEntry> testEnds,
        IReadOnlySet<string> retriedMethods
    )
    {
        if (retriedMethods.Count == 0)
        {
            return report;
        }

        var retriesLeft = RetriesOfEachMethod(report, testEnds.Where(end => retriedMethods.Contains(end.Call.Method)));
        var laterOfName = report.Outcomes.CountBy(outcome => outcome.Name).ToDictionary();
        var kept = new List<TestOutcome>();
        foreach (var outcome in report.Outcomes)
        {
            laterOfName[outcome.Name]--;
            var mayBeRetried = outcome.Verdict == Verdict.Failed && laterOfName[outcome.Name] > 0;
            var retries = retriesLeft.GetValueOrDefault(outcome.Method);
            if (mayBeRetried && (runSucceeded || retries > 0))
            {
                retriesLeft[outcome.Method] = retries - 1;
            }
            else
            {
                kept.Add(outcome);
            }
        }

        // A summary that has fewer failures than the list has left the retried ones out already.
        var stillFailed = kept.Count(outcome => outcome.Verdict == Verdict.Failed);
        var removed = report.Outcomes.Count - kept.Count;
        return report with { Outcomes = kept, Failed = Math.Max(stillFailed, report.Failed - removed) };
    }

    /// <summary>
    /// How many calls of each method threw and were made again, on the same class with the same arguments. A method is
    /// left out unless the report has one outcome for each of its calls.
    /// </summary>
    private static Dictionary<string, int> RetriesOfEachMethod(RunnerReport report, IEnumerable<JournalEntry> ends)
    {
        var outcomesOfMethod = report.Outcomes.ToLookup(outcome => outcome.Method);
        var retries = new Dictionary<string, int>();
        foreach (var ofMethod in ends.GroupBy(end => end.Call.Method))
        {
            if (outcomesOfMethod[ofMethod.Key].Count() == ofMethod.Count())
            {
                var beforeLast = ofMethod.GroupBy(end => end.Call.Name).SelectMany(tries => tries.SkipLast(1));
                retries[ofMethod.Key] = beforeLast.Count(end => end.Happened == CallEvent.Threw);
            }
        }

        return retries;
    }
}
