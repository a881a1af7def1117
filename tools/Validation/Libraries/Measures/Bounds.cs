namespace Validation.Libraries.Measures;

/// <summary>The bounds for one fault, and what the seeded faults really did.</summary>
internal static class Bounds
{
    private const double Alpha = 0.05;

    /// <summary>A fault's mean failure probability in the field, if those that fail a test are mended.</summary>
    public static double Actual(Evidence evidence) =>
        evidence.Escaped().Sum(evidence.FieldFailureRate) / evidence.Faults.Length;

    public static double Unscaled(Evidence evidence) => 1 / (Math.E * evidence.Tests);

    /// <summary>The bound by one model, with the scope narrowed to the code in which the faults were seeded.</summary>
    public static double Rescaled(Evidence evidence, Func<RankedSegment, double> contribution)
    {
        RankedSegment[] scope = [.. evidence.Reached.Select(segment => evidence.Comparison.Segments[segment])];
        double shareOfLength = scope.Sum(segment => segment.Length) / evidence.Comparison.Length;
        return Unscaled(evidence) * scope.Sum(contribution) / shareOfLength;
    }

    /// <summary>Whether a fault fails more often than its segment's failure-free executions allow, at 95%.</summary>
    public static bool ExceedsByExecutions(Evidence evidence, FaultOutcome fault)
    {
        RankedSegment segment = evidence.SegmentOf(fault);
        return evidence.FieldFailureRate(fault) > segment.FieldRate * PerTrial(segment.TestRate * evidence.Tests);
    }

    /// <summary>The same, with each test that enters the segment as one trial.</summary>
    public static bool ExceedsByReach(Evidence evidence, FaultOutcome fault)
    {
        RankedSegment segment = evidence.SegmentOf(fault);
        return evidence.FieldFailureRate(fault) > segment.FieldReachShare * PerTrial(segment.TestReach);
    }

    // With no trials this is infinite, since nothing is then claimed.
    private static double PerTrial(double trials) => Math.Log(1 / Alpha) / trials;
}
