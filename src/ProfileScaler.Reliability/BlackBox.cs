using MathNet.Numerics;
using ProfileScaler.Input;
using ProfileScaler.Reliability.Numerics;

namespace ProfileScaler.Reliability;

/// <summary>Confidence bounds from tests that are drawn from the operational profile itself.</summary>
public static class BlackBox
{
    private const long MostFailures = 1_000_000_000;

    /// <summary>1 − α^(1/n), Bishop and Povyakalo (2017), eq. 1; or with failures, the bound of Clopper and Pearson (1934).</summary>
    /// <exception cref="BadInputException">There are more failures than tests.</exception>
    public static double Bound(long tests, long failures, double confidence)
    {
        RequireCounts(tests, failures);
        var alpha = Math.Exp(-ConfidenceLevel.LogInverseAlpha(confidence));
        return failures == 0
            ? FailureFree(tests, confidence)
            : Search.LeastProbability(probability => Binomial.AtMost(failures, tests, probability) <= alpha);
    }

    /// <summary>ln(1/α)/n, at most 1, for failure-free tests. Bishop and Povyakalo (2017), eq. 31.</summary>
    public static double ConservativeBound(double tests, double confidence)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(tests);
        return Math.Min(1, ConfidenceLevel.LogInverseAlpha(confidence) / tests);
    }

    /// <summary>The fewest tests whose <see cref="Bound"/> meets a target, if no more than the given number fail.</summary>
    /// <exception cref="BadInputException">It would take more than 10^18 tests.</exception>
    public static long TestsFor(double target, long failures, double confidence)
    {
        RequireCounts(failures, failures);
        var least = TestCount.RoundUp(
            ConfidenceLevel.LogInverseAlpha(confidence) / -SpecialFunctions.Log1p(-RequireTarget(target))
        );
        bool Suffices(long tests) => Binomial.AtMost(failures, tests, target) <= 1 - confidence;
        return failures == 0 ? least
            : Suffices(TestCount.Most) ? Search.Least(Suffices, failures, TestCount.Most)
            : throw TestCount.TooMany();
    }

    /// <summary>The fewest failure-free tests whose <see cref="ConservativeBound"/> meets a target.</summary>
    /// <exception cref="BadInputException">It would take more than 10^18 tests.</exception>
    public static long ConservativeTestsFor(double target, double confidence) =>
        TestCount.RoundUp(ConfidenceLevel.LogInverseAlpha(confidence) / RequireTarget(target));

    internal static double FailureFree(double tests, double confidence) =>
        tests > 0 ? -Accurate.Expm1(-ConfidenceLevel.LogInverseAlpha(confidence) / tests) : 1;

    internal static void RequireCounts(long tests, long failures)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(failures);
        if (failures > tests || failures > MostFailures)
        {
            throw new BadInputException(
                $"There cannot be {Wording.Count(failures, "failure")}: the most is the number of tests, and never above 1e9. Check --failures."
            );
        }
    }

    private static double RequireTarget(double target) =>
        target is > 0 and < 1
            ? target
            : throw new ArgumentOutOfRangeException(nameof(target), target, "A target lies between 0 and 1.");
}
