using MathNet.Numerics;
using ProfileScaler.Input;
using ProfileScaler.Reliability.Numerics;

namespace ProfileScaler.Reliability;

/// <summary>
/// What tests say of the runs to come. Under the prior Beta(A, B), f failures in n tests give the posterior
/// Beta(f + A, n − f + B) for the failure probability, and the failures in R further runs are beta-binomial.
/// These are Bayesian probabilities, and not confidence bounds. See docs/reference/bounds.md.
/// </summary>
public sealed class Rollout
{
    // Some sums have a term for each failure, so these limits keep the time of a calculation short.
    private const long MostFailures = 100_000;
    private const long MostFailuresToCome = 100_000_000;

    /// <summary>The runs of earlier phases count as tests, so there is room for the most tests twice over.</summary>
    internal const long MostTestsAndRuns = 2 * TestCount.Most;

    /// <summary>A chance that exceeds the risk by no more than this share does so by rounding alone.</summary>
    private const double RiskTolerance = 1e-15;

    /// <summary>The share by which the end of a search is raised, so that rounding cannot leave it too low.</summary>
    private const double SearchMargin = 1e-12;

    /// <summary>Starts from the tests so far, and the uniform prior.</summary>
    /// <exception cref="BadInputException">There are more failures than tests, or than 100,000.</exception>
    public Rollout(long tests, long failures)
        : this(tests, failures, BetaPrior.Uniform) { }

    /// <summary>Starts from the tests so far, and what was believed before them.</summary>
    /// <exception cref="BadInputException">There are more failures than tests, or than 100,000.</exception>
    public Rollout(long tests, long failures, BetaPrior prior)
    {
        ArgumentNullException.ThrowIfNull(prior);
        BlackBox.RequireCounts(tests, failures);
        if (failures > MostFailures)
        {
            throw new BadInputException("A rollout has a limit of 100,000 failures. Check --failures.");
        }

        if (tests > MostTestsAndRuns)
        {
            throw new BadInputException("A rollout has a limit of 2e18 tests. Check --tests.");
        }

        Tests = tests;
        Failures = failures;
        Prior = prior;
        Posterior = new BetaDistribution(failures + prior.Alpha, tests - failures + prior.Beta);
    }

    /// <summary>n: the tests so far.</summary>
    public long Tests { get; }

    /// <summary>f: how many of them failed.</summary>
    public long Failures { get; }

    /// <summary>What was believed of the failure probability before the tests.</summary>
    public BetaPrior Prior { get; }

    /// <summary>The posterior mean of the failure probability: (f + A)/(n + A + B).</summary>
    public double Mean => Posterior.A / (Tests + (Prior.Alpha + Prior.Beta));

    internal BetaDistribution Posterior { get; }

    /// <summary>The posterior probability that the failure probability is at most a value.</summary>
    public double ProbabilityAtMost(double value)
    {
        if (!Prior.IsUniform)
        {
            return Posterior.AtMost(value);
        }

        // Beta(f + 1, n − f + 1) is at most x with the chance of more than f failures in n + 1 trials of probability x.
        var trials = Tests + 1.0;
        if (Failures == 0)
        {
            var logChanceOfNone = trials * SpecialFunctions.Log1p(-value);
            return -Accurate.Expm1(logChanceOfNone);
        }

        return 1 - Binomial.AtMost(Failures, trials, value);
    }

    /// <summary>
    /// The value that the failure probability is below, with a given posterior probability.
    /// Under the uniform prior, it equals the confidence bound for one more test.
    /// </summary>
    public double CredibleBound(double confidence)
    {
        if (Prior.IsUniform)
        {
            return BlackBox.Bound(Tests + 1, Failures, confidence);
        }

        var chanceAbove = Math.Exp(-ConfidenceLevel.LogInverseAlpha(confidence));
        return Posterior.UpperQuantile(chanceAbove);
    }

    /// <summary>
    /// The chance of at least one failure in R runs. With the uniform prior and no failures, it is R/(R + n + 1).
    /// </summary>
    public double ChanceOfFailure(long runs)
    {
        if (Posterior.A == 1)
        {
            return runs / (runs + Posterior.B);
        }

        return -Accurate.Expm1(LogChanceOfNoFailure(runs));
    }

    /// <summary>The chance of fewer than <paramref name="count"/> failures in some runs.</summary>
    /// <exception cref="BadInputException">The count is above 10^8.</exception>
    public double ChanceOfFewerThan(long count, long runs)
    {
        if (count > runs)
        {
            return 1;
        }

        if (count > MostFailuresToCome)
        {
            throw new BadInputException("--fewer-than takes at most 1e8 failures.");
        }

        // The sum is over the chances of exactly k failures. Each follows from the one before by the ratio
        // (R − k)(k + f + A) / ((k + 1)(R − k + n − f + B − 1)), and is kept as a logarithm, which cannot underflow.
        var logChanceOfK = LogChanceOfNoFailure(runs);
        var sum = 0.0;
        for (var k = 0.0; k < count; k++)
        {
            sum += Math.Exp(logChanceOfK);
            var numerator = (runs - k) * (k + Posterior.A);
            var denominator = (k + 1) * (runs - k + Tests - Failures + (Prior.Beta - 1));
            logChanceOfK += Math.Log(numerator / denominator);
        }

        return Math.Min(1, sum);
    }

    /// <summary>
    /// The most runs whose chance of a failure is within a risk r. With the uniform prior and no failures, it is
    /// r(n + 1)/(1 − r).
    /// </summary>
    public long RunsAllowed(double risk)
    {
        bool IsTooMany(long runs) => ChanceOfFailure(runs) > risk * (1 + RiskTolerance);

        var fewestTooMany = Bisection.Least(IsTooMany, above: 0, atMost: EndOfSearch(risk));
        return fewestTooMany - 1;
    }

    /// <summary>
    /// Phases that each stay within a risk, each failure-free phase joining the evidence for the next.
    /// There are none if the risk does not allow even one run.
    /// </summary>
    /// <exception cref="BadInputException">There would be too many phases to list.</exception>
    public ImmutableArray<RolloutPhase> Phases(long runs, double risk) =>
        new RolloutSchedule(this, risk, Multiple: null).Phases(runs);

    /// <summary>The logarithm of the chance that the runs all pass.</summary>
    internal double LogChanceOfNoFailure(long runs) => Posterior.LogChanceOfNoFailure(runs);

    /// <summary>A number of runs that is surely too many for the risk, or else the limit on any count.</summary>
    private long EndOfSearch(double risk)
    {
        if (Posterior.A < 1)
        {
            return TestCount.Most;
        }

        // The posterior Beta(1, n + B) is at least as hopeful as this one, so the search ends just above its answer.
        // One run is added because the cast rounds down, and one more to pass the last run that is allowed.
        var allowedIfNoneFailed = risk * (Tests + Prior.Beta) / (1 - risk);
        var surelyTooMany = (allowedIfNoneFailed * (1 + SearchMargin)) + 2;
        return (long)Math.Min(TestCount.Most, surelyTooMany);
    }
}
