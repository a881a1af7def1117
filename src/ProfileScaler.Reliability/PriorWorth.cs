using ProfileScaler.Reliability.Numerics;

namespace ProfileScaler.Reliability;

/// <summary>Measures how much of a rollout's result comes from its prior, as a number of failure-free tests.</summary>
internal static class PriorWorth
{
    /// <summary>Figures that differ by no more than this share do so by rounding alone.</summary>
    private const double Tolerance = 1e-12;

    /// <summary>
    /// The fewest further failure-free tests after which the uniform prior would give as low a mean, credible bound and
    /// chance of a failure in the runs. It is 0 if the uniform prior does so already, and at most 10^18.
    /// </summary>
    public static long InTests(Rollout rollout, long runs, double confidence)
    {
        var prior = rollout.Prior;
        if (prior.IsNeverHopeful)
        {
            return 0;
        }

        if (prior.Alpha == 1)
        {
            // Such a prior is exactly the uniform one after B − 1 passes.
            return (long)Math.Ceiling(prior.Beta) - 1;
        }

        // The logarithm tells two chances of a failure apart even where both round to 1.
        double[] RisksOf(Rollout evidence) =>
            [evidence.Mean, evidence.CredibleBound(confidence), -evidence.LogChanceOfNoFailure(runs)];

        var risks = RisksOf(rollout);
        bool Suffice(long moreTests)
        {
            var uniformRisks = RisksOf(new Rollout(rollout.Tests + moreTests, rollout.Failures));
            return uniformRisks.Zip(risks).All(pair => pair.First <= pair.Second * (1 + Tolerance));
        }

        var mostTests = Math.Min(TestCount.Most, Rollout.MostTestsAndRuns - rollout.Tests);
        return Bisection.Least(Suffice, above: -1, atMost: mostTests);
    }
}
