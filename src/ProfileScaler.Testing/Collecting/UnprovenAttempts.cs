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
            var mayBeRetried = retriedMethods.Contains(ofMethod.First().Test!.Method);
            unproven.UnionWith(OfOneMethod([.. ofMethod], [.. verdictsOfMethod[ofMethod.Key]], mayBeRetried));
        }

        return unproven;
    }

    private static List<Attempt> OfOneMethod(List<Attempt> attempts, List<Verdict> verdicts, bool mayBeRetried)
    {
        var failed = verdicts.Count(verdict => verdict == Verdict.Failed);
        var evidence = failed + verdicts.Count(verdict => verdict == Verdict.Passed);
        var areAllEvidence = evidence == verdicts.Count;
        if (areAllEvidence && attempts.Count <= evidence)
        {
            return [];
        }

        var threw = attempts.FindAll(attempt => attempt.Threw);
        var returned = attempts.FindAll(attempt => !attempt.Threw);
        List<Attempt> unproven = threw.Count > failed ? threw : [];
        if (returned.Count <= evidence)
        {
            return unproven;
        }

        // More attempts returned than cases count. Some case was skipped without throwing, and it could be any.
        if (!areAllEvidence)
        {
            return attempts;
        }

        // Or attempts failed by what they returned, and were retried. If not, the test is one that repeats itself.
        if (mayBeRetried)
        {
            var ofEachCase = attempts.GroupBy(attempt => CaseNumber().Replace(attempt.Test!.Name, ""));
            unproven.AddRange(ofEachCase.SelectMany(tries => tries.SkipLast(1)));
        }

        return unproven;
    }

    // The recorder numbers the calls whose arguments it cannot spell out, and so numbers a retry as another case.
    [GeneratedRegex(@" #\d+$")]
    private static partial Regex CaseNumber();
}
