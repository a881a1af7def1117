namespace Validation.Libraries.Measures;

/// <summary>How well each model predicts the ratio of a fault's failure rate in the field to that under test.</summary>
internal static class Predictions
{
    private const int FewestFailures = 3;
    private const double SubtleBelow = 0.1;

    /// <summary>Each model's ratio, from the fault's segment and the number of tests.</summary>
    public static readonly (string Name, Func<RankedSegment, double, double> Ratio)[] Models =
    [
        ("Nothing (ratio 1)", (_, _) => 1),
        ("Executions", (segment, _) => segment.FieldRate / segment.TestRate),
        ("Reach", (segment, tests) => segment.FieldReachShare / (segment.TestReach / tests)),
        ("Test reach only", (segment, tests) => Math.Min(1, segment.FieldRate) / (segment.TestReach / tests)),
    ];

    /// <summary>The faults that fail often enough on each side to have a ratio.</summary>
    public static FaultOutcome[] Measurable(Evidence evidence) =>
        [.. evidence.Faults.Where(fault => Math.Min(fault.FailedTests, fault.FailedFiles.Length) >= FewestFailures)];

    /// <summary>Those of them that fail in under a tenth of the tests that reach them.</summary>
    public static FaultOutcome[] Subtle(Evidence evidence) =>
        [.. Measurable(evidence).Where(fault => fault.FailedTests < SubtleBelow * evidence.SegmentOf(fault).TestReach)];

    /// <summary>The predicted ratio over the actual one, which is below 1 where the model is too optimistic.</summary>
    public static double Error(Evidence evidence, FaultOutcome fault, Func<RankedSegment, double, double> model)
    {
        double actual = evidence.FieldFailureRate(fault) / (fault.FailedTests / evidence.Tests);
        return model(evidence.SegmentOf(fault), evidence.Tests) / actual;
    }

    /// <summary>The size of an error, whichever way it goes.</summary>
    public static double Factor(double error) => Math.Max(error, 1 / error);

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted.Length == 0 ? double.NaN : (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
