using MathNet.Numerics;
using ProfileScaler.Input;
using ProfileScaler.Reliability.Numerics;

namespace ProfileScaler.Reliability;

/// <summary>
/// Upper confidence bounds on the probability of failure on demand, from n independent tests that are drawn from the
/// operational profile itself. A bound is the failure probability at which a result as good as the one seen would have
/// a chance of only α = 1 − confidence. Any higher failure probability would make that result less likely still.
/// </summary>
public static class BlackBox
{
    private const long MostFailures = 1_000_000_000;

    /// <summary>
    /// With no failures, 1 − α^(1/n): Bishop and Povyakalo (2017), eq. 1.
    /// With failures, the bound of Clopper and Pearson (1934).
    /// </summary>
    /// <exception cref="BadInputException">There are more failures than tests.</exception>
    public static double Bound(long tests, long failures, double confidence)
    {
        RequireCounts(tests, failures);
        var alpha = Math.Exp(-ConfidenceLevel.LogInverseAlpha(confidence));
        if (failures == 0)
        {
            return FailureFreeBound(tests, confidence);
        }

        bool IsRuledOut(double probability) => Binomial.AtMost(failures, tests, probability) <= alpha;
        return Bisection.LeastProbability(IsRuledOut);
    }

    /// <summary>
    /// ln(1/α)/n, at most 1, for failure-free tests. It is never below 1 − α^(1/n).
    /// Bishop and Povyakalo (2017), eq. 31.
    /// </summary>
    public static double ConservativeBound(double tests, double confidence)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(tests);
        return Math.Min(1, ConfidenceLevel.LogInverseAlpha(confidence) / tests);
    }

    /// <summary>
    /// The fewest tests whose <see cref="Bound"/> meets a target, if no more than the given number fail.
    /// </summary>
    /// <exception cref="BadInputException">It would take more than 10^18 tests.</exception>
    public static long TestsFor(double target, long failures, double confidence)
    {
        // The number of tests is not known yet, so only the number of failures can be checked.
        RequireCounts(tests: failures, failures);
        var logInverseAlpha = ConfidenceLevel.LogInverseAlpha(confidence);
        RequireTarget(target);

        // This is (1 − target)^n = α, solved for n.
        var testsIfNoneFails = TestCount.RoundUp(logInverseAlpha / -SpecialFunctions.Log1p(-target));
        if (failures == 0)
        {
            return testsIfNoneFails;
        }

        var alpha = 1 - confidence;
        bool Suffices(long tests) => Binomial.AtMost(failures, tests, target) <= alpha;
        if (!Suffices(TestCount.Most))
        {
            throw TestCount.TooMany();
        }

        return Bisection.Least(Suffices, above: failures, atMost: TestCount.Most);
    }

    /// <summary>The fewest failure-free tests whose <see cref="ConservativeBound"/> meets a target.</summary>
    /// <exception cref="BadInputException">It would take more than 10^18 tests.</exception>
    public static long ConservativeTestsFor(double target, double confidence)
    {
        var logInverseAlpha = ConfidenceLevel.LogInverseAlpha(confidence);
        RequireTarget(target);
        return TestCount.RoundUp(logInverseAlpha / target);
    }

    /// <summary>1 − α^(1/n), in a form that keeps its digits when n is large. It is 1 with no tests.</summary>
    internal static double FailureFreeBound(double tests, double confidence)
    {
        if (tests > 0)
        {
            var logAlpha = -ConfidenceLevel.LogInverseAlpha(confidence);
            return -Accurate.Expm1(logAlpha / tests);
        }

        return 1;
    }

    /// <summary>Refuses a number of failures that is negative, above the number of tests, or above 10^9.</summary>
    internal static void RequireCounts(long tests, long failures)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(failures);
        if (failures > tests || failures > MostFailures)
        {
            throw new BadInputException(
                $"There cannot be {Wording.Count(failures, "failure")}: "
                    + "the most is the number of tests, and never above 1e9. Check --failures."
            );
        }
    }

    private static void RequireTarget(double target)
    {
        if (target is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(nameof(target), target, "A target lies between 0 and 1.");
        }
    }
}
