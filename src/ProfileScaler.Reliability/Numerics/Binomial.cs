using MathNet.Numerics;

namespace ProfileScaler.Reliability.Numerics;

/// <summary>
/// The binomial distribution, by Loader's (2000) saddle-point form. A difference of log-gamma values, which libraries use,
/// loses most of its digits at 10^12 tests.
/// </summary>
internal static class Binomial
{
    /// <summary>The probability of at most <paramref name="failures"/> failures.</summary>
    public static double AtMost(long failures, double tests, double probability)
    {
        if (failures >= tests || probability <= 0 || probability >= 1)
        {
            return failures >= tests || probability <= 0 ? 1 : 0;
        }

        // The terms fall away from the mean, so the tail on that side is the one to add up.
        var odds = probability / (1 - probability);
        var isLowerTail = failures < tests * probability;
        double count = isLowerTail ? failures : failures + 1;
        var (term, sum) = (Math.Exp(LogProbability(count, tests, probability)), 0.0);
        for (; term > sum * 1e-17; count += isLowerTail ? -1 : 1)
        {
            sum += term;
            term *= isLowerTail ? count / ((tests - count + 1) * odds) : (tests - count) * odds / (count + 1);
        }

        return isLowerTail ? sum : 1 - sum;
    }

    private static double LogProbability(double count, double tests, double probability) =>
        count == 0 ? tests * SpecialFunctions.Log1p(-probability)
        : count == tests ? tests * Math.Log(probability)
        : StirlingError(tests)
            - StirlingError(count)
            - StirlingError(tests - count)
            - Deviance(count, (tests * probability) - count)
            - Deviance(tests - count, count - (tests * probability))
            - (0.5 * Math.Log(2 * Math.PI * count * ((tests - count) / tests)));

    /// <summary>x · ln(x/m) + m − x, for the mean m = x + excess.</summary>
    private static double Deviance(double count, double excess) =>
        excess - (count * SpecialFunctions.Log1p(Math.Max(-1, excess / count)));

    /// <summary>ln n! less Stirling's approximation to it.</summary>
    private static double StirlingError(double n) =>
        n < 100
            ? SpecialFunctions.GammaLn(n + 1) - ((n + 0.5) * Math.Log(n)) + n - (0.5 * Math.Log(2 * Math.PI))
            : ((1.0 / 12) - (((1.0 / 360) - (1 / (1260 * n * n))) / (n * n))) / n;
}
