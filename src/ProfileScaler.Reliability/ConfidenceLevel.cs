using MathNet.Numerics;

namespace ProfileScaler.Reliability;

internal static class ConfidenceLevel
{
    public const double Default = 0.95;

    /// <summary>ln(1/α), where α = 1 − confidence.</summary>
    public static double LogInverseAlpha(double confidence) =>
        confidence is > 0 and < 1
            ? -SpecialFunctions.Log1p(-confidence)
            : throw new ArgumentOutOfRangeException(
                nameof(confidence),
                confidence,
                "A confidence level lies between 0 and 1."
            );
}
