namespace ProfileScaler.Flow.Graphs;

/// <summary>One way out of a <see cref="Decision"/>.</summary>
/// <param name="Label">Its name, such as <c>true</c>, <c>case 4</c> or <c>branch 2</c>.</param>
/// <param name="Target">The segment that it leads to.</param>
/// <param name="IsOnlyWayIn">Whether the target can be reached only by taking this outcome first.</param>
/// <param name="MeasuredBy">The segments whose rates add up to its own. It is empty if there are no such.</param>
/// <param name="Sources">The decision's segments that branch to the target.</param>
internal sealed record Outcome(
    string Label,
    int Target,
    bool IsOnlyWayIn,
    ImmutableArray<int> MeasuredBy,
    ImmutableArray<int> Sources
)
{
    /// <summary>How often it is taken, given the rate of each segment, or null if no segments measure it.</summary>
    public double? MeasuredRate(Func<int, double> rate) => MeasuredBy.IsEmpty ? null : MeasuredBy.Sum(rate);
}
