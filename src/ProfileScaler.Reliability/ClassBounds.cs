using MathNet.Numerics;
using ProfileScaler.Reliability.Numerics;

namespace ProfileScaler.Reliability;

/// <summary>
/// Confidence bounds on the probability of failure on demand, when operation differs from testing. Equations are those of
/// Bishop and Povyakalo (2017). Always, lower estimate ≤ exact ≤ bin filling ≤ single bin.
/// </summary>
public static class ClassBounds
{
    /// <summary>max(p/n) · ln(1/α), at most 1. Eq. 26.</summary>
    public static double SingleBin(IEnumerable<DemandClass> classes, double confidence) =>
        BlackBox.ConservativeBound(RelevantTests(classes), confidence);

    /// <summary>Lets the least tested classes fail outright until the tests would have shown it. Eqs. 20 to 22.</summary>
    public static double BinFilling(IEnumerable<DemandClass> classes, double confidence)
    {
        var unspent = ConfidenceLevel.LogInverseAlpha(confidence);
        var bound = 0.0;
        foreach (var (tests, probability) in LeastTestedFirst(classes))
        {
            if (tests > unspent)
            {
                return Math.Min(1, bound + (probability * unspent / tests));
            }

            bound += probability;
            unspent -= tests;
        }

        return Math.Min(1, bound);
    }

    /// <summary>The most that Σ p·q can be while Π (1 − q)^n ≥ α. Eq. 10, which is convex: 1 − q = min(1, μ·n/p) for one μ.</summary>
    public static double Exact(IEnumerable<DemandClass> classes, double confidence)
    {
        var unspent = ConfidenceLevel.LogInverseAlpha(confidence);
        var ordered = LeastTestedFirst(classes);
        var untested = ordered.TakeWhile(entry => entry.Tests == 0).ToList();
        var tested = ordered.AsSpan(untested.Count);

        // μ falls until the next class starts to fail. Each step is taken relative to the last, so that 10^12 tests keep their digits.
        var (failing, tests) = (0, 0.0);
        while (failing < tested.Length)
        {
            var step = failing == 0 ? 0 : tests * LogRatio(tested[failing], tested[failing - 1]);
            if (step >= unspent)
            {
                break;
            }

            (unspent, tests) = (unspent - step, tests + tested[failing++].Tests);
        }

        var bound = untested.Sum(entry => entry.Probability);
        foreach (var entry in tested[..failing])
        {
            bound -= entry.Probability * Accurate.Expm1(-(unspent / tests) - LogRatio(tested[failing - 1], entry));
        }

        return Math.Min(1, bound);
    }

    /// <summary>The bound if only one class could fail: max p · (1 − α^(1/n)). Eq. 29.</summary>
    public static double LowerEstimate(IEnumerable<DemandClass> classes, double confidence) =>
        Math.Min(1, classes.Max(entry => entry.Probability * BlackBox.FailureFree(entry.Tests, confidence)));

    /// <summary>The number of tests that would give the same single-bin bound if they had followed operation: min(n/p). Section 6.</summary>
    public static double RelevantTests(IEnumerable<DemandClass> classes) =>
        classes.Min(entry => entry.TestsOverProbability);

    private static double LogRatio(DemandClass later, DemandClass earlier) =>
        SpecialFunctions.Log1p(
            (later.TestsOverProbability - earlier.TestsOverProbability) / earlier.TestsOverProbability
        );

    private static DemandClass[] LeastTestedFirst(IEnumerable<DemandClass> classes)
    {
        DemandClass[] used = [.. classes.Where(entry => entry.Probability > 0)];
        Array.Sort(Array.ConvertAll(used, entry => entry.TestsOverProbability), used);
        return used;
    }
}
