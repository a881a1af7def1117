using MathNet.Numerics;

namespace ProfileScaler.Reliability.Numerics;

/// <summary>
/// The distribution Beta(A, B) of a failure probability, for parameters that need not be whole. Math.NET's form loses
/// its digits when B is huge, since it subtracts log-gamma values and rounds 1 − x.
/// </summary>
internal sealed record BetaDistribution(double A, double B)
{
    /// <summary>The continued fraction has settled when a further term changes it by less than this share.</summary>
    private const double Settled = 1e-15;

    /// <summary>The terms needed grow as the root of the smaller parameter, and stay far below this.</summary>
    private const int MostTerms = 100_000;

    /// <summary>From this B on, two terms of the series for a ratio of gamma functions are accurate enough.</summary>
    private const double SeriesFrom = 1000;

    /// <summary>The chance that the failure probability is at most x.</summary>
    public double AtMost(double x) => Tails(x).Lower;

    /// <summary>The least value that is exceeded with no more than the given chance.</summary>
    public double UpperQuantile(double chance) => Bisection.LeastProbability(x => Tails(x).Upper <= chance);

    /// <summary>The highest value that has no more than the given chance below it.</summary>
    public double LowerQuantile(double chance) =>
        Math.BitDecrement(Bisection.LeastProbability(x => Tails(x).Lower > chance));

    /// <summary>
    /// The logarithm of the chance that R runs all pass, which is Γ(B + R)·Γ(A + B)/(Γ(B)·Γ(A + B + R)). With φ the
    /// fraction of A, that is the chance under Beta(φ, B), times 1/(1 + R/(B + φ + i)) for each whole unit i of A.
    /// </summary>
    public double LogChanceOfNoFailure(double runs)
    {
        var wholeUnits = Math.Floor(A);
        var fraction = A - wholeUnits;
        var sum = fraction > 0 ? LogChanceOfNoFailure(runs, fraction, B) : 0;
        for (var unit = 0.0; unit < wholeUnits; unit++)
        {
            sum -= SpecialFunctions.Log1p(runs / (B + fraction + unit));
        }

        return sum;
    }

    /// <summary>The same under Beta(φ, b) with φ below 1, in forms that keep their digits when b is huge.</summary>
    private static double LogChanceOfNoFailure(double runs, double fraction, double b)
    {
        // The chance under b is the chance under b + 1, divided by 1 + φR/(b(b + R + φ)).
        var sum = 0.0;
        for (; b < SeriesFrom; b++)
        {
            sum -= SpecialFunctions.Log1p(fraction * runs / (b * (b + runs + fraction)));
        }

        // For a large x, ln(Γ(x + φ)/Γ(x)) is φ·ln w − φ(φ² − 1)/(24w²), where w = x + (φ − 1)/2. What remains of the
        // sum is its value at b less its value at b + R.
        var w = b + ((fraction - 1) / 2);
        var firstTerms = fraction * SpecialFunctions.Log1p(runs / w);
        var fallOfInverseSquare = runs * ((2 * w) + runs) / Math.Pow(w * (w + runs), 2);
        var secondTerms = fraction * ((fraction * fraction) - 1) / 24 * fallOfInverseSquare;
        return sum - firstTerms - secondTerms;
    }

    /// <summary>
    /// The continued fraction by which x^a·y^b/B(a, b) is divided to give the chance below x, where y = 1 − x. This is
    /// the form of DiDonato and Morris (1992), which takes x and y apart so that the smaller keeps its digits.
    /// </summary>
    private static double ContinuedFraction(double a, double b, double x, double y)
    {
        var gap = (a * y) - (b * x) + 1;
        var value = a * gap / (a + 1);

        // Lentz's method carries the ratios of successive numerators and of successive denominators.
        var ratioOfNumerators = value;
        var ratioOfDenominators = double.PositiveInfinity;
        for (var m = 1.0; m <= MostTerms; m++)
        {
            var scale = a + ((2 * m) - 1);
            var common = m * (b - m) * x / scale;
            var above = common * (a + (m - 1)) * (a + b + (m - 1)) * x / scale;
            var beside = m + common + ((a + m) * (gap + (m * (1 + y))) / (scale + 2));
            ratioOfNumerators = beside + (above / ratioOfNumerators);
            ratioOfDenominators = beside + (above / ratioOfDenominators);
            var change = ratioOfNumerators / ratioOfDenominators;
            value *= change;
            if (Math.Abs(change - 1) < Settled)
            {
                return value;
            }
        }

        throw new InvalidOperationException($"The incomplete beta function did not settle for {a}, {b} and {x}.");
    }

    /// <summary>The chances below and above x. The tail that leads away from the middle is found directly.</summary>
    private (double Lower, double Upper) Tails(double x)
    {
        if (x <= 0 || x >= 1)
        {
            return x <= 0 ? (0, 1) : (1, 0);
        }

        var smaller = Math.Min(A, B);
        var logBetaFunction = SpecialFunctions.GammaLn(smaller) - Stirling.LogGammaRatio(Math.Max(A, B), smaller);
        var factor = Math.Exp((A * Math.Log(x)) + (B * SpecialFunctions.Log1p(-x)) - logBetaFunction);
        var middle = (A + 1) / (A + B + 2);
        if (x < middle)
        {
            var lower = Math.Min(1, factor / ContinuedFraction(A, B, x, 1 - x));
            return (lower, 1 - lower);
        }

        var upper = Math.Min(1, factor / ContinuedFraction(B, A, 1 - x, x));
        return (1 - upper, upper);
    }
}
