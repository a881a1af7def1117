using ProfileScaler.Profiles;
using ProfileScaler.Reliability;

namespace ProfileScaler.Scaling;

/// <summary>What a comparison takes besides its two profiles.</summary>
public sealed record ComparisonOptions
{
    /// <summary>Profiles of module tests, whose executions add to the evidence for S.</summary>
    public IReadOnlyList<SegmentTable> Modules { get; init; } = [];

    /// <summary>N: the estimated number of faults before testing.</summary>
    public double? Faults { get; init; }

    /// <summary>The level of the confidence bound.</summary>
    public double Confidence { get; init; } = ConfidenceLevel.Default;
}
