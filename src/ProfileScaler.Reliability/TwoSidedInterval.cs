using ProfileScaler.Reliability.Numerics;

namespace ProfileScaler.Reliability;

/// <summary>
/// An interval for a failure probability that leaves half of α = 1 − confidence on each side. Its upper end is
/// therefore above the one-sided bound at the same level.
/// </summary>
internal sealed record TwoSidedInterval(double Lower, double Upper)
{
    /// <summary>The confidence interval of Clopper and Pearson (1934).</summary>
    public static TwoSidedInterval Confidence(long tests, long failures, double confidence) =>
        new(LowerEnd(tests, failures, confidence), UpperEnd(tests, failures, confidence));

    /// <summary>The credible interval of a rollout.</summary>
    public static TwoSidedInterval Credible(Rollout rollout, double confidence)
    {
        if (!rollout.Prior.IsUniform)
        {
            var eachSide = (1 - confidence) / 2;
            return new(rollout.Posterior.LowerQuantile(eachSide), rollout.Posterior.UpperQuantile(eachSide));
        }

        // Under the uniform prior, the posterior's quantiles are the ends of confidence intervals for one more test: a
        // failed one for the lower end, and a passed one for the upper.
        return new(
            LowerEnd(rollout.Tests + 1, rollout.Failures + 1, confidence),
            UpperEnd(rollout.Tests + 1, rollout.Failures, confidence)
        );
    }

    private static double LevelOfEachSide(double confidence) => (1 + confidence) / 2;

    private static double UpperEnd(long tests, long failures, double confidence)
    {
        // A level just short of 1 can round to 1 here, and nothing is ruled out with certainty.
        var level = LevelOfEachSide(confidence);
        return level < 1 ? BlackBox.Bound(tests, failures, level) : 1;
    }

    /// <summary>The highest failure probability at which so many failures would have a chance of only α/2.</summary>
    private static double LowerEnd(long tests, long failures, double confidence)
    {
        var level = LevelOfEachSide(confidence);
        if (failures == 0 || level >= 1)
        {
            return 0;
        }

        bool IsPlausible(double probability) => Binomial.AtMost(failures - 1, tests, probability) < level;
        return Math.BitDecrement(Bisection.LeastProbability(IsPlausible));
    }
}
