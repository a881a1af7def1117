namespace ProfileScaler.Scaling.Recommending;

/// <summary>Something that the user can run again with fresh inputs: a test, or one demand of a scenario.</summary>
/// <param name="Name">A test's full name, or a profile's file name.</param>
/// <param name="Segments">The segments that it runs, by index in <see cref="RecommendationScope.Rows"/>.</param>
/// <param name="Trials">
/// For each item of <paramref name="Segments"/>, its mean executions in one run, or by reach, the demands of one run
/// that enter it.
/// </param>
/// <param name="Demands">The demands in one run, which is at least 1.</param>
/// <param name="Seconds">The time of one run, if it was recorded.</param>
internal sealed record Candidate(string Name, int[] Segments, double[] Trials, double Demands, double? Seconds)
{
    /// <summary>For a case of a test that takes arguments, the name of the test's method. Otherwise null.</summary>
    public string? Theory { get; init; }

    /// <summary>Whether it is a test of a suite, and not a scenario.</summary>
    public bool IsTest { get; init; }

    /// <summary>Whether it was recorded as making any demand.</summary>
    public bool MakesDemands { get; init; } = true;

    /// <summary>The number of runs that its means were taken over.</summary>
    public long RecordedRuns { get; init; } = 1;

    /// <summary>The executions of all its segments together in one demand, whichever model is in use.</summary>
    public double Work { get; init; }

    /// <summary>Adds the trials in some runs of it to each segment's total. Negative runs take those away.</summary>
    public void AddTrialsTo(double[] totals, double runs)
    {
        for (var index = 0; index < Segments.Length; index++)
        {
            totals[Segments[index]] += runs * Trials[index];
        }
    }

    /// <summary>The same candidate, with its trials at other indices of segments.</summary>
    /// <param name="newIndices">For each segment, its new index, or null to drop its trials.</param>
    public Candidate Renumbered(int?[] newIndices)
    {
        // A suite's candidates have millions of entries in all, so each array is made at its final size.
        var kept = 0;
        foreach (var segment in Segments)
        {
            kept += newIndices[segment] is null ? 0 : 1;
        }

        var segments = new int[kept];
        var trials = new double[kept];
        var next = 0;
        for (var index = 0; index < Segments.Length; index++)
        {
            if (newIndices[Segments[index]] is int newIndex)
            {
                segments[next] = newIndex;
                trials[next] = Trials[index];
                next++;
            }
        }

        return this with
        {
            Segments = segments,
            Trials = trials,
        };
    }
}
