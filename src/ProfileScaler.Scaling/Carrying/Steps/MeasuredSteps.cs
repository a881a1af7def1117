using ProfileScaler.Flow.Graphs;

namespace ProfileScaler.Scaling.Carrying.Steps;

/// <summary>
/// What a recording says of one method's steps, and of the ways between them. Only steps are counted, so the use of a
/// way is bounded from the counts at its two ends.
/// </summary>
internal sealed class MeasuredSteps(StepGraph graph, RecordedProgram program)
{
    public StepGraph Graph => graph;

    public Use Of(Step step) =>
        step.Kind == StepKind.AddedHeader ? Use.Sum(graph.After(step).Select(Of)) : OfSegment(step.Segment);

    public Use OfSegment(int segment) => program.UseOf(graph.Routine, segment);

    /// <summary>The most that the way from one step to the next can have been used.</summary>
    public Use Way(Step from, Step to)
    {
        // A step that has no other way in shows exactly how often the way to it was taken.
        var surelyElsewhere = graph.After(from).Where(other => other != to && HasOneWayIn(other));
        var left = Use.Excess(Of(from).Rate, surelyElsewhere.Sum(other => Of(other).Rate));
        return Of(from).WithRate(left).AtMost(Of(to));
    }

    /// <summary>The most that a step can have been reached, apart from further trips of a loop that it heads.</summary>
    public Use Arrivals(Step step) => Flows.Into(step, graph, Of, Way);

    /// <summary>
    /// The most trips that a loop can have made, on average, each time it was reached. 0 if it never was.
    /// </summary>
    public double Trips(Loop loop)
    {
        var header = graph.Steps[loop.Header];
        var use = Of(header);
        if (!use.Runs)
        {
            return 0;
        }

        var repeating = loop.Nodes.Select(node => graph.Steps[node]).Where(step => graph.After(step).Contains(header));
        var repeats = repeating.Sum(step => Way(step, header).Rate);

        // Each demand that ran the loop reached it at least once.
        var fewestArrivals = Math.Max(use.Rate - repeats, Math.Min(use.Share, Arrivals(header).Rate));
        return fewestArrivals > 0 ? use.Rate / fewestArrivals : use.Rate / use.Share;
    }

    private bool HasOneWayIn(Step step) =>
        step.Kind is StepKind.Statement or StepKind.Switch
        && graph.LoopHeadedBy(step) is null
        && !graph.IsEnteredByException(step)
        && graph.Before(step).Count() == 1;
}
