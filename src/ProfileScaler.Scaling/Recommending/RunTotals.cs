namespace ProfileScaler.Scaling.Recommending;

/// <summary>
/// Adds up the executions of each segment in one run, since several counters can stand for one segment.
/// </summary>
/// <remarks>
/// A suite has thousands of tests that each run thousands of segments. So one array serves them all in turn, which is
/// far quicker than a dictionary for each.
/// </remarks>
/// <param name="segmentCount">The number of segments in scope.</param>
internal sealed class RunTotals(int segmentCount)
{
    /// <summary>Stands for the index of a segment that is not in scope.</summary>
    public const int OutOfScope = -1;

    private readonly double[] totals = new double[segmentCount];
    private readonly List<int> segmentsThatRan = [];

    /// <summary>Counts executions of a segment, unless it is out of scope or there are none.</summary>
    public void Add(int segment, double executions)
    {
        var counts = segment != OutOfScope && executions > 0;
        if (!counts)
        {
            return;
        }

        if (totals[segment] == 0)
        {
            segmentsThatRan.Add(segment);
        }

        totals[segment] += executions;
    }

    /// <summary>
    /// Gives the segments that ran, in the order first added, with their totals, and starts a new run.
    /// </summary>
    public (int[] Segments, double[] Executions) EndRun()
    {
        int[] segments = [.. segmentsThatRan];
        var executions = new double[segments.Length];
        for (var index = 0; index < segments.Length; index++)
        {
            executions[index] = totals[segments[index]];
            totals[segments[index]] = 0;
        }

        segmentsThatRan.Clear();
        return (segments, executions);
    }
}
