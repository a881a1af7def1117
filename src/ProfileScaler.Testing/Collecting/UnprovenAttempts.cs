using System.Text.RegularExpressions;
using ProfileScaler.Testing.Running;

namespace ProfileScaler.Testing.Collecting;

/// <summary>
/// Finds the attempts whose counts are no evidence: those that were skipped, that failed before a retry, or that fail
/// only with counters. An attempt is evidence if the runner's verdict on it is a pass, or a failure that the profile
/// records.
/// </summary>
/// <remarks>
/// The journal says which attempts threw, and the runner says how many cases of each method had each verdict. Neither
/// is enough alone: a test can pass by throwing, and be skipped without throwing. The two are compared method by
/// method, and attempts that cannot be told from unproven ones are left out with them. Leaving out too much only
/// lowers test rates, and so errs towards a higher bound. The method is the project's own.
/// </remarks>
internal static partial class UnprovenAttempts
{
    /// <param name="attempts">The attempts of one run, in order.</param>
    /// <param name="outcomes">The runner's verdicts on that run.</param>
    /// <param name="retriedMethods">The names of the tests that are run again when they fail.</param>
    public static HashSet<Attempt> Among(
        IReadOnlyList<Attempt> attempts,
        IEnumerable<TestOutcome> outcomes,
        IReadOnlySet<string> retriedMethods
    )
    {
        // A test that never ended has crashed its host, which the profile records as a failure.
        var finished = attempts.Where(attempt => attempt.Test?.Ended is not null);
        var neverTested = attempts.Where(attempt => attempt.Test is null);

        var unproven = new HashSet<Attempt>(neverTested);
        var verdictsOfMethod = outcomes.ToLookup(outcome => outcome.Method, outcome => outcome.Verdict);
        foreach (var ofMethod in finished.GroupBy(attempt => TestOutcome.MethodIn(attempt.Test!.Method)))
        {
            var mayBeRetried = ofMethod.Any(attempt => retriedMethods.Contains(attempt.Test!.Method));
            unproven.UnionWith(OfOneMethod([.. ofMethod], [.. verdictsOfMethod[ofMethod.Key]], mayBeRetried));
        }

        return unproven;
    }

    private static List<Attempt> OfOneMethod(List<Attempt> attempts, List<Verdict> verdicts, bool mayBeRetried)
    {
        var failed = verdicts.Count(verdict => verdict == Verdict.Failed);
        var passed = verdicts.Count(verdict => verdict == Verdict.Passed);
        var threw = attempts.FindAll(attempt => attempt.Threw);
        var returned = attempts.Count - threw.Count;

        // A case can fail before its method is called, so a failure does not vouch for any one attempt that threw.
        if (passed + failed < verdicts.Count)
        {
            // If more attempts returned than passed, some case may have been skipped without throwing.
            return returned > passed ? attempts : threw;
        }

        if (!mayBeRetried)
        {
            // A test that repeats itself has more attempts than verdicts. So has one that the runner retries.
            return attempts.Count > verdicts.Count && threw.Count > failed ? threw : [];
        }

        if (failed == 0 && attempts.Count <= passed)
        {
            return [];
        }

        if (returned <= passed)
        {
            return threw;
        }

        // Some attempts failed by what they returned, so only the last of each case is known not to have been retried.
        var ofEachCase = attempts.GroupBy(attempt => CaseNumber().Replace(attempt.Test!.Name, ""));
        return [.. threw, .. ofEachCase.SelectMany(tries => tries.SkipLast(1))];
    }

    // The recorder numbers the calls whose arguments it cannot spell out, and so numbers a retry as another case.
    [GeneratedRegex(@" #\d+$")]
    private static partial Regex CaseNumber();
}
