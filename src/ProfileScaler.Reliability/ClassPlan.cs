namespace ProfileScaler.Reliability;

/// <summary>The failure-free tests of each demand class that meet a target by the single-bin bound. Bishop and Povyakalo (2017), section 7.</summary>
/// <param name="Target">The bound to reach.</param>
/// <param name="Confidence">Its level.</param>
public sealed record ClassPlan(double Target, double Confidence)
{
    /// <summary>Δp: how much higher any class's probability may turn out. Each class is padded for it, as in eq. 34.</summary>
    public double Uncertainty { get; init; }

    /// <summary>n_min: the other way to pad, by raising each class to this many tests.</summary>
    public long MinimumTests { get; init; }

    /// <summary>n = p · ln(1/α)/q. With p_max for every class, it is the plan of eq. 36, which needs no profile.</summary>
    public long TestsFor(double probability) =>
        Math.Max(
            MinimumTests,
            TestCount.RoundUp(
                Math.Min(1, probability + Uncertainty) * ConfidenceLevel.LogInverseAlpha(Confidence) / Target
            )
        );

    /// <summary>The highest probability of a class at which its tests still meet the target.</summary>
    public double ToleratedProbability(double tests) =>
        Math.Min(1, tests * Target / ConfidenceLevel.LogInverseAlpha(Confidence));
}
