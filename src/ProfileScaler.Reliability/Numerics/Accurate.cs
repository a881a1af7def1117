namespace ProfileScaler.Reliability.Numerics;

/// <summary>Functions whose library forms lose too many digits for probabilities as small as 10^-15.</summary>
internal static class Accurate
{
    /// <summary>
    /// e^x − 1 to the last digits. .NET's own form loses them near 0, and Math.NET's keeps only about eight.
    /// </summary>
    public static double Expm1(double x)
    {
        if (Math.Abs(x) < 1)
        {
            // With t = tanh(x/2), e^x − 1 equals 2t/(1 − t), in which no two close numbers are subtracted.
            var t = Math.Tanh(x / 2);
            return 2 * t / (1 - t);
        }

        return Math.Exp(x) - 1;
    }
}
