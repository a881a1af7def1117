namespace ProfileScaler.Flow;

/// <summary>What the user knows of a program that its code does not prove.</summary>
public sealed record FlowOptions
{
    /// <summary>Loop bounds, recursion depths, call rates and marks.</summary>
    public LimitsFile? Limits { get; init; }

    /// <summary>A bound to assume for every loop that has no other.</summary>
    public long? AssumedLoopBound { get; init; }

    /// <summary>
    /// Whether to take all repetition that has no other limit at its mean in the tests. A result
    /// then holds only for use that repeats nothing more than that.
    /// </summary>
    public bool AssumeObservedMeans { get; init; }
}
