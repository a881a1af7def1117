namespace Validation;

/// <summary>Testing under one profile and operating under another: what is predicted, and what the seeded faults do.</summary>
internal sealed record ProfilePair(
    string Test,
    string Field,
    Comparison Comparison,
    double PathBound,
    ImmutableArray<MeasuredFault> Faults
)
{
    public double ScaleFactor => Comparison.ScaleFactor;

    /// <summary>The number of tests after which the curve stands highest against N/(eT).</summary>
    public int WorstTests => Enumerable.Range(1, Experiment.Tests).MaxBy(tests => ActualScale(tests));

    /// <summary>The least S for which the bound would hold along the whole curve.</summary>
    public double ActualMaximum => ActualScale(WorstTests);

    public bool BoundFails => ActualMaximum > ScaleFactor;

    /// <summary>Bishop (2002), eq. 14; eq. 13 when the two profiles are the same.</summary>
    public double FailureProbability(double tests) => Faults.Sum(fault => Contribution(fault, tests));

    /// <summary>One term of eq. 14: the fault's field rate, times the chance that the tests missed it.</summary>
    public double Contribution(MeasuredFault fault, double tests) =>
        fault.Rates[Field] * Math.Exp(-fault.Rates[Test] * tests);

    /// <summary>Bishop (2002), eq. 4.</summary>
    public double UnscaledBound(double tests) => Faults.Length / (Math.E * tests);

    private double ActualScale(double tests) => FailureProbability(tests) / UnscaledBound(tests);
}
