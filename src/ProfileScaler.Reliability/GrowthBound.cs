namespace ProfileScaler.Reliability;

/// <summary>
/// The worst case of reliability growth, when each of N faults is fixed as it is found. A fault that fails with
/// probability λ survives T tests with a chance of about e^(−λT), so it adds λ·e^(−λT) to the expected failure
/// probability. Whatever λ is, that is at most 1/(eT). It bounds an expected value, so it has no confidence level.
/// </summary>
public static class GrowthBound
{
    /// <summary>
    /// The failure probability per demand after T tests: N/(eT), times the scale factor S, and at most 1.
    /// Bishop (2002), eqs. 4 and 7.
    /// </summary>
    public static double FailureProbability(double faults, double tests, double scaleFactor = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(faults);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(tests);
        ArgumentOutOfRangeException.ThrowIfNegative(scaleFactor);
        return Math.Min(1, scaleFactor * faults / (Math.E * tests));
    }

    /// <summary>The least mean time to failure after a time t under test: et/N. Bishop (2002), section 2.</summary>
    public static double MeanTimeToFailure(double faults, double time)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(faults);
        ArgumentOutOfRangeException.ThrowIfNegative(time);
        return Math.E * time / faults;
    }
}
