using MathNet.Numerics;
using ProfileScaler.Reliability.Numerics;

namespace ProfileScaler.Reliability;

/// <summary>
/// Confidence bounds on the probability of failure on demand, when operation differs from testing.
/// Equations are those of Bishop and Povyakalo (2017).
/// </summary>
/// <remarks>
/// A class of demands had n failure-free tests, has probability p in operation, and fails with an unknown probability
/// q. The exact bound is the largest Σ p·q over every choice of the q that would pass all tests with a chance of at
/// least α = 1 − confidence. Bin filling and the single bin each allow more choices than that, so they err high.
/// Always, lower estimate ≤ exact ≤ bin filling ≤ single bin.
/// </remarks>
public static class ClassBounds
{
    /// <summary>max(p/n) · ln(1/α), at most 1. Eq. 26.</summary>
    public static double SingleBin(IEnumerable<DemandClass> classes, double confidence) =>
        BlackBox.ConservativeBound(RelevantTests(classes), confidence);

    /// <summary>
    /// The most that Σ p·q can be while Σ n·q ≤ ln(1/α), with no q above 1. Eqs. 20 to 22.
    /// </summary>
    public static double BinFilling(IEnumerable<DemandClass> classes, double confidence)
    {
        // ln(1/α) is an allowance, of which a class spends n·q to add p·q to the bound.
        // The classes with the least n/p add the most for what they spend, so they go first.
        var unspent = ConfidenceLevel.LogInverseAlpha(confidence);
        var bound = 0.0;
        foreach (var (tests, probability) in LeastTestedFirst(classes))
        {
            if (tests > unspent)
            {
                // The allowance runs out in this class, at q = unspent/n.
                bound += probability * unspent / tests;
                break;
            }

            // This class can fail on every demand: q = 1.
            bound += probability;
            unspent -= tests;
        }

        return Math.Min(1, bound);
    }

    /// <summary>The most that Σ p·q can be while Π (1 − q)^n ≥ α. Eq. 10.</summary>
    /// <remarks>
    /// The problem is convex, so at its optimum every class has 1 − q = min(1, μ·n/p), for the one multiplier μ at
    /// which Σ −n·ln(1 − q) spends the whole allowance ln(1/α). Solving it in this way is the project's own method.
    /// </remarks>
    public static double Exact(IEnumerable<DemandClass> classes, double confidence)
    {
        var allowance = ConfidenceLevel.LogInverseAlpha(confidence);
        var ordered = LeastTestedFirst(classes);
        var untested = ordered.TakeWhile(demandClass => demandClass.Tests == 0).ToList();
        var tested = ordered.AsSpan(untested.Count);
        var failing = FindFailingClasses(tested, allowance);

        // A class with no tests may fail on every demand.
        var bound = untested.Sum(demandClass => demandClass.Probability);
        foreach (var demandClass in tested[..failing.Count])
        {
            // The unspent allowance lowers ln(1 − q) equally in all failing classes. For the last of them it falls from
            // 0, and for each other class it is lower by the logarithm of the ratio of their n/p.
            var lastFailing = tested[failing.Count - 1];
            var logSuccessOfLast = -(failing.Unspent / failing.Tests);
            var logSuccess = logSuccessOfLast - LogRatio(lastFailing, demandClass);
            var failureProbability = -Accurate.Expm1(logSuccess);
            bound += demandClass.Probability * failureProbability;
        }

        return Math.Min(1, bound);
    }

    /// <summary>
    /// The bound if only one class could fail: max p · (1 − α^(1/n)). It is not itself a bound to claim. Eq. 29.
    /// </summary>
    public static double LowerEstimate(IEnumerable<DemandClass> classes, double confidence)
    {
        double BoundIfAlone(DemandClass demandClass) =>
            demandClass.Probability * BlackBox.FailureFreeBound(demandClass.Tests, confidence);
        return Math.Min(1, classes.Max(BoundIfAlone));
    }

    /// <summary>
    /// The number of tests that would give the same single-bin bound if they had followed operation: min(n/p).
    /// Section 6.
    /// </summary>
    public static double RelevantTests(IEnumerable<DemandClass> classes) =>
        classes.Min(demandClass => demandClass.TestsOverProbability);

    /// <summary>
    /// Lowers μ from one class's p/n, where that class starts to fail, to the next one's, while the allowance lasts.
    /// Each step is worked out relative to the one before, so that 10^12 tests keep their digits.
    /// </summary>
    private static FailingClasses FindFailingClasses(ReadOnlySpan<DemandClass> leastTestedFirst, double allowance)
    {
        var count = 0;
        var tests = 0.0;
        var unspent = allowance;
        foreach (var next in leastTestedFirst)
        {
            // Lowering μ by some factor costs the logarithm of that factor for each test of a class that already fails.
            var costOfStep = count == 0 ? 0 : tests * LogRatio(next, leastTestedFirst[count - 1]);
            if (costOfStep >= unspent)
            {
                break;
            }

            unspent -= costOfStep;
            tests += next.Tests;
            count++;
        }

        return new FailingClasses(count, tests, unspent);
    }

    /// <summary>The logarithm of one class's n/p over another's, accurate even when the two are close.</summary>
    private static double LogRatio(DemandClass betterTested, DemandClass lessTested)
    {
        var difference = betterTested.TestsOverProbability - lessTested.TestsOverProbability;
        return SpecialFunctions.Log1p(difference / lessTested.TestsOverProbability);
    }

    /// <summary>The classes that occur in operation, in ascending order of n/p.</summary>
    private static DemandClass[] LeastTestedFirst(IEnumerable<DemandClass> classes)
    {
        DemandClass[] occurring = [.. classes.Where(demandClass => demandClass.Probability > 0)];
        var sortKeys = Array.ConvertAll(occurring, demandClass => demandClass.TestsOverProbability);
        Array.Sort(sortKeys, occurring);
        return occurring;
    }

    /// <summary>The tested classes that have q above 0 at the exact optimum.</summary>
    /// <param name="Count">How many there are. They are the least tested ones.</param>
    /// <param name="Tests">Their tests together.</param>
    /// <param name="Unspent">What is left of the allowance when the last of them starts to fail.</param>
    private readonly record struct FailingClasses(int Count, double Tests, double Unspent);
}
