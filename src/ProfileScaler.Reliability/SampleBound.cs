using MathNet.Numerics;
using ProfileScaler.Reliability.Numerics;

namespace ProfileScaler.Reliability;

/// <summary>
/// Bounds the true mean of a value that lies between 0 and 1, from its mean over independent draws. Hoeffding (1963),
/// theorem 1: the mean of n draws is b or less with a chance of at most e^(−n·KL(b, u)), if the true mean u is above b.
/// </summary>
internal static class SampleBound
{
    /// <summary>The largest u with n · KL(b, u) ≤ ln(1/α).</summary>
    /// <param name="sampleMean">b, or any upper bound on it.</param>
    /// <param name="draws">n.</param>
    /// <param name="confidence">1 − α.</param>
    public static double Mean(double sampleMean, long draws, double confidence)
    {
        var allowance = ConfidenceLevel.LogInverseAlpha(confidence);
        return Bisection.LeastProbability(mean =>
            mean > sampleMean && draws * Divergence(sampleMean, mean) >= allowance
        );
    }

    /// <summary>
    /// KL(b, u) = b·ln(b/u) + (1 − b)·ln((1 − b)/(1 − u)), for b below u, written to keep its digits.
    /// </summary>
    private static double Divergence(double b, double u)
    {
        var ofFailures = b > 0 ? b * Math.Log(b / u) : 0;
        var ofSuccesses = (1 - b) * SpecialFunctions.Log1p((u - b) / (1 - u));
        return ofFailures + ofSuccesses;
    }
}
