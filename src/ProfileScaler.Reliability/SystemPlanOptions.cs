namespace ProfileScaler.Reliability;

/// <summary>What a plan takes into account besides the structure.</summary>
public sealed record SystemPlanOptions
{
    /// <summary>The failure-free tests of each component so far, in the structure's order. 0, unless given.</summary>
    public IReadOnlyList<long>? TestsDone { get; init; }

    /// <summary>The cost of one test of each component, in the budget's unit. 1, unless given.</summary>
    public IReadOnlyList<double>? Costs { get; init; }

    /// <summary>The confidence level of the bounds.</summary>
    public double Confidence { get; init; } = ConfidenceLevel.Default;

    /// <summary>How long to search for the best whole plan, once the linear optimum is known.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(3);
}
