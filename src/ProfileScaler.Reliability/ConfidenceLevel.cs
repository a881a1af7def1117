using MathNet.Numerics;

namespace ProfileScaler.Reliability;

/// <summary>The confidence level of a bound, 1 − α, and the form in which the formulas use it.</summary>
internal static class ConfidenceLevel
{
    public const double Default = 0.95;

    /// <summary>ln(1/α), where α = 1 − confidence. It is about 3 at 95%.</summary>
    public static double LogInverseAlpha(double confidence)
    {
        if (confidence is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(
                nameof(confidence),
                confidence,
                "A confidence level lies between 0 and 1."
            );
        }

        return -SpecialFunctions.Log1p(-confidence);
    }
}
