using MathNet.Numerics;
using ProfileScaler.Input;
using ProfileScaler.Reliability.Numerics;

namespace ProfileScaler.Reliability;

/// <summary>One phase of a rollout.</summary>
/// <param name="Runs">Its runs.</param>
/// <param name="TotalRuns">The runs of it and all earlier phases.</param>
/// <param name="Risk">The chance of a failure in it, if no earlier phase had one.</param>
/// <param name="OverallRisk">The chance of a failure in it or an earlier phase.</param>
public sealed record RolloutPhase(long Runs, long TotalRuns, double Risk, double OverallRisk);

/// <summary>
/// What tests say of the runs to come. Under a uniform prior, f failures in n tests give the posterior Beta(f + 1, n − f + 1)
/// for the failure probability, and the failures in further runs are beta-binomial.
/// </summary>
public sealed class Rollout
{
    private const long MostFailures = 100_000;
    private const long MostCounted = 100_000_000;
    private const long MostPhases = 100_000;

    /// <summary>Starts from the tests so far.</summary>
    /// <exception cref="BadInputException">There are more failures than tests, or than 100,000.</exception>
    public Rollout(long tests, long failures)
    {
        BlackBox.RequireCounts(tests, failures);
        (Tests, Failures) =
            failures <= MostFailures && tests <= 2 * TestCount.Most
                ? (tests, failures)
                : throw new BadInputException(
                    "A rollout takes at most 100,000 failures and 1e18 tests. Check --tests and --failures."
                );
    }

    /// <summary>n.</summary>
    public long Tests { get; }

    /// <summary>f.</summary>
    public long Failures { get; }

    /// <summary>The posterior mean of the failure probability: (f + 1)/(n + 2).</summary>
    public double Mean => (Failures + 1.0) / (Tests + 2.0);

    /// <summary>The posterior probability that the failure probability is at most a value.</summary>
    public double ProbabilityAtMost(double value) =>
        Failures == 0
            ? -Accurate.Expm1((Tests + 1.0) * SpecialFunctions.Log1p(-value))
            : 1 - Binomial.AtMost(Failures, Tests + 1.0, value);

    /// <summary>The value that the failure probability is below, with a given posterior probability.</summary>
    public double CredibleBound(double confidence) => BlackBox.Bound(Tests + 1, Failures, confidence);

    /// <summary>The chance of at least one failure in some runs. With no failures so far, it is R/(R + n + 1).</summary>
    public double ChanceOfFailure(long runs) =>
        Failures == 0 ? runs / (runs + (Tests + 1.0)) : -Accurate.Expm1(LogChanceOfNone(runs));

    /// <summary>The chance of fewer than some failures in some runs.</summary>
    /// <exception cref="BadInputException">The count is above 10^8.</exception>
    public double ChanceOfFewerThan(long count, long runs)
    {
        if (count > runs || count > MostCounted)
        {
            return count > runs ? 1 : throw new BadInputException("--fewer-than takes at most 1e8 failures.");
        }

        var (logTerm, sum) = (LogChanceOfNone(runs), 0.0);
        for (var failures = 0.0; failures < count; failures++)
        {
            sum += Math.Exp(logTerm);
            logTerm += Math.Log(
                (runs - failures) * (failures + Failures + 1) / ((failures + 1) * (runs - failures + Tests - Failures))
            );
        }

        return Math.Min(1, sum);
    }

    /// <summary>The most runs whose chance of a failure is within a risk. With no failures so far, it is r(n + 1)/(1 − r).</summary>
    public long RunsAllowed(double risk)
    {
        bool IsTooMany(long runs) => ChanceOfFailure(runs) > risk * (1 + 1e-15);

        // Failures so far can only lower it.
        return Search.Least(
                IsTooMany,
                0,
                (long)Math.Min(TestCount.Most, (risk * (Tests + 1.0) / (1 - risk) * (1 + 1e-12)) + 2)
            ) - 1;
    }

    /// <summary>
    /// Phases that each stay within a risk, each failure-free phase joining the evidence for the next.
    /// There are none if the risk does not allow even one run.
    /// </summary>
    /// <exception cref="BadInputException">There would be too many phases to list.</exception>
    public ImmutableArray<RolloutPhase> Phases(long runs, double risk)
    {
        var phases = ImmutableArray.CreateBuilder<RolloutPhase>();
        for (long done = 0; done < runs; )
        {
            var evidence = new Rollout(Tests + done, Failures);
            var size = Math.Min(runs - done, evidence.RunsAllowed(risk));
            if (size == 0)
            {
                break;
            }

            done += size;
            phases.Add(new RolloutPhase(size, done, evidence.ChanceOfFailure(size), ChanceOfFailure(done)));
            if (phases.Count > MostPhases || phases.Count * Failures > 100 * MostPhases)
            {
                throw new BadInputException(
                    $"That risk needs more than {Wording.Count(phases.Count - 1, "phase")}. Allow a higher --risk, or test more first."
                );
            }
        }

        return phases.ToImmutable();
    }

    /// <summary>ln of B(a, b + R)/B(a, b), as a product of f + 1 factors.</summary>
    private double LogChanceOfNone(long runs)
    {
        var sum = 0.0;
        for (long failure = 0; failure <= Failures; failure++)
        {
            sum -= SpecialFunctions.Log1p(runs / (Tests - Failures + 1.0 + failure));
        }

        return sum;
    }
}
