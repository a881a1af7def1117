using System.Numerics;

namespace ProfileScaler.Reliability.Planning;

/// <summary>
/// Guesses the whole numbers whose proportions a solver's values stand for: 0.2, 0.2 and 0.4 give 1, 1 and 2. The guess
/// is exact if the values are simple fractions, and otherwise good to 12 digits. A poor guess can cost a proof of
/// optimality but no more, since whatever is built from it is checked in exact arithmetic.
/// </summary>
internal static class WholeProportions
{
    private const double LargestDenominator = 1e12;

    /// <summary>How far a solver's value may be from the fraction that it stands for.</summary>
    private const double SolverPrecision = 1e-11;

    public static long[] Of(double[] values)
    {
        var largest = values.DefaultIfEmpty().Max();
        var shares = Array.ConvertAll(values, value => value > 0 ? value / largest : 0);
        var denominator = CommonDenominatorOf(shares);
        return Array.ConvertAll(shares, share => (long)Math.Round(share * denominator));
    }

    /// <summary>The least common multiple of the shares' denominators, up to the largest that is allowed.</summary>
    private static double CommonDenominatorOf(double[] shares)
    {
        var common = 1.0;
        foreach (var share in shares)
        {
            if (common >= LargestDenominator)
            {
                break;
            }

            var denominator = DenominatorOf(share);
            var sharedFactor = (double)BigInteger.GreatestCommonDivisor((long)common, denominator);
            common *= denominator / sharedFactor;
        }

        return Math.Min(common, LargestDenominator);
    }

    /// <summary>
    /// Expands a share as a continued fraction, whose convergents are ever closer fractions, and gives the denominator
    /// of the first that is within the solver's precision.
    /// </summary>
    private static long DenominatorOf(double share)
    {
        long previousDenominator = 0;
        long denominator = 1;
        var rest = share;
        while (IsTooCoarse(denominator, share))
        {
            rest = 1 / (rest - Math.Floor(rest));
            var nextDenominator = ((long)rest * denominator) + previousDenominator;
            previousDenominator = denominator;
            denominator = nextDenominator;
        }

        return denominator;
    }

    /// <summary>Whether every fraction with this denominator is too far from the share.</summary>
    private static bool IsTooCoarse(long denominator, double share)
    {
        var numerator = share * denominator;
        return Math.Abs(numerator - Math.Round(numerator)) > SolverPrecision * denominator;
    }
}
