using MathNet.Numerics;

namespace ProfileScaler.Reliability.Numerics;

/// <summary>Forms of the gamma function that keep their digits for huge arguments.</summary>
internal static class Stirling
{
    /// <summary>From this n on, three terms of Stirling's series are accurate enough.</summary>
    private const double SeriesFrom = 100;

    /// <summary>ln n! less Stirling's approximation to it, which is (n + ½)·ln n − n + ½·ln 2π.</summary>
    public static double Error(double n)
    {
        if (n < SeriesFrom)
        {
            var logFactorial = SpecialFunctions.GammaLn(n + 1);
            return logFactorial - ((n + 0.5) * Math.Log(n)) + n - (0.5 * Math.Log(2 * Math.PI));
        }

        // This is Stirling's series, 1/(12n) − 1/(360n³) + 1/(1260n⁵), in nested form.
        var laterTerms = (1.0 / 360) - (1 / (1260 * n * n));
        return ((1.0 / 12) - (laterTerms / (n * n))) / n;
    }

    /// <summary>ln(Γ(x + step)/Γ(x)), with the large parts of the two approximations cancelled by hand.</summary>
    public static double LogGammaRatio(double x, double step)
    {
        var approximation = ((x - 0.5) * SpecialFunctions.Log1p(step / x)) + (step * Math.Log(x + step)) - step;
        return approximation + Error(x + step) - Error(x);
    }
}
