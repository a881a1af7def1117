namespace ProfileScaler.Scaling.Recommending;

/// <summary>Something that the user can run again with fresh inputs: a test, or one demand of a scenario.</summary>
/// <param name="Name">A test's full name, or a profile's file name.</param>
/// <param name="Segments">
/// The segments that it runs, by their index in <see cref="RecommendationScope.Rows"/>. One that several counters
/// stand for is listed once for each.
/// </param>
/// <param name="Executions">For each item of <paramref name="Segments"/>, its mean executions in one run.</param>
/// <param name="Demands">The demands in one run, which is at least 1.</param>
/// <param name="Seconds">The time of one run, if it was recorded.</param>
internal sealed record Candidate(string Name, int[] Segments, double[] Executions, double Demands, double? Seconds)
{
    /// <summary>Adds what some runs of it execute to each segment's total. Negative runs take that away.</summary>
    public void AddExecutionsTo(double[] totals, double runs)
    {
        for (var index = 0; index < Segments.Length; index++)
        {
            totals[Segments[index]] += runs * Executions[index];
        }
    }
}
