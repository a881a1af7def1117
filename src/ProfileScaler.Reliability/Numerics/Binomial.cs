using MathNet.Numerics;

namespace ProfileScaler.Reliability.Numerics;

/// <summary>
/// The binomial distribution, by Loader's (2000) saddle-point form. A difference of log-gamma values, which libraries
/// use, loses most of its digits at 10^12 tests.
/// </summary>
internal static class Binomial
{
    /// <summary>A term below this share of a sum is too small to change a double.</summary>
    private const double NegligibleShare = 1e-17;

    /// <summary>The chance of at most some failures, in tests that each fail with the given probability.</summary>
    public static double AtMost(long failures, double tests, double probability)
    {
        if (failures >= tests || probability <= 0)
        {
            return 1;
        }

        if (probability >= 1)
        {
            return 0;
        }

        // The terms shrink with distance from the mean, so the tail that leads away from it is the one to add up.
        var mean = tests * probability;
        if (failures < mean)
        {
            return LowerTail(failures, tests, probability);
        }

        return 1 - UpperTail(failures + 1, tests, probability);
    }

    /// <summary>The chance of <paramref name="count"/> failures or fewer, for a count below the mean.</summary>
    private static double LowerTail(double count, double tests, double probability)
    {
        var odds = probability / (1 - probability);
        var term = Math.Exp(LogChanceOfExactly(count, tests, probability));
        var sum = 0.0;
        while (term > sum * NegligibleShare)
        {
            sum += term;
            var ratioOfNextTerm = count / ((tests - count + 1) * odds);
            term *= ratioOfNextTerm;
            count--;
        }

        return sum;
    }

    /// <summary>The chance of <paramref name="count"/> failures or more, for a count above the mean.</summary>
    private static double UpperTail(double count, double tests, double probability)
    {
        var odds = probability / (1 - probability);
        var term = Math.Exp(LogChanceOfExactly(count, tests, probability));
        var sum = 0.0;
        while (term > sum * NegligibleShare)
        {
            sum += term;
            var ratioOfNextTerm = (tests - count) * odds / (count + 1);
            term *= ratioOfNextTerm;
            count++;
        }

        return sum;
    }

    private static double LogChanceOfExactly(double failures, double tests, double probability)
    {
        if (failures == 0)
        {
            return tests * SpecialFunctions.Log1p(-probability);
        }

        if (failures == tests)
        {
            return tests * Math.Log(probability);
        }

        var passes = tests - failures;
        var meanFailures = tests * probability;
        var stirlingErrors = Stirling.Error(tests) - Stirling.Error(failures) - Stirling.Error(passes);
        var devianceOfFailures = Deviance(failures, excessOfMean: meanFailures - failures);
        var devianceOfPasses = Deviance(passes, excessOfMean: failures - meanFailures);
        var logNormalizer = 0.5 * Math.Log(2 * Math.PI * failures * (passes / tests));
        return stirlingErrors - devianceOfFailures - devianceOfPasses - logNormalizer;
    }

    /// <summary>x · ln(x/m) + m − x, for a count x whose mean m is x + <paramref name="excessOfMean"/>.</summary>
    private static double Deviance(double count, double excessOfMean)
    {
        // The mean is never negative, but rounding could take this ratio below −1, where it has no logarithm.
        var relativeExcess = Math.Max(-1, excessOfMean / count);
        return excessOfMean - (count * SpecialFunctions.Log1p(relativeExcess));
    }
}
