namespace ProfileScaler.Reliability;

/// <summary>
/// The failure-free tests of each demand class that meet a target by the single-bin bound, max(p/n) · ln(1/α), where a
/// class has n tests and probability p in operation. Bishop and Povyakalo (2017), section 7.
/// </summary>
/// <param name="Target">The bound to reach.</param>
/// <param name="Confidence">Its level, 1 − α.</param>
public sealed record ClassPlan(double Target, double Confidence)
{
    /// <summary>
    /// Δp: how much higher any class's probability may turn out. Each class gets extra tests for it, as in eq. 34.
    /// </summary>
    public double Uncertainty { get; init; }

    /// <summary>n_min: the fewest tests of any class. It is the other way to allow for an uncertain profile.</summary>
    public long MinimumTests { get; init; }

    /// <summary>
    /// The probability that no class accounts for. No test lowers it, so it uses up part of the target.
    /// </summary>
    internal double UnlistedProbability { get; init; }

    private double TargetOfClasses => Target - UnlistedProbability;

    /// <summary>
    /// n = p · ln(1/α)/target, rounded up. Given the highest probability that any class could have, it is the plan of
    /// eq. 36, which needs no profile.
    /// </summary>
    public long TestsFor(double probability)
    {
        var highestProbability = Math.Min(1, probability + Uncertainty);
        var tests = highestProbability * ConfidenceLevel.LogInverseAlpha(Confidence) / TargetOfClasses;
        return Math.Max(MinimumTests, TestCount.RoundUp(tests));
    }

    /// <summary>The highest probability of a class at which its tests still meet the target.</summary>
    public double ToleratedProbability(double tests) =>
        Math.Min(1, tests * TargetOfClasses / ConfidenceLevel.LogInverseAlpha(Confidence));
}
