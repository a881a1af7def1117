using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Scaling.Carrying.Steps;

namespace ProfileScaler.Scaling.Carrying.Methods;

/// <summary>
/// Says how often to take code to repeat where the field did not measure that: as often as in the tests, times the
/// stretch of the loops near it.
/// </summary>
/// <param name="tested">The tests.</param>
/// <param name="stretches">The stretches, or null to go by the tests alone.</param>
internal sealed class LoopTrips(RecordedProgram tested, Stretches? stretches)
{
    /// <summary>A loop's header is reached twice when its body runs once.</summary>
    private const double FewestTrips = 2;

    /// <summary>The times that a loop's header is taken to run, each time the loop is reached.</summary>
    public double Assumed(StepGraph graph, Loop loop)
    {
        var inTest = new MeasuredSteps(graph, tested).Trips(loop);
        var assumed = Stretched(Math.Max(FewestTrips, inTest), graph.Routine);

        // A bound is on the starts of the body, and the header runs once more.
        return BoundOf(graph, loop) is long bound ? Math.Min(assumed, bound + 1.0) : assumed;
    }

    /// <summary>The repeats to assume of a method's code in the field, given those in the tests.</summary>
    public double Stretched(double inTest, Routine routine) => inTest * (stretches?.TakeNear(routine) ?? 1);

    /// <summary>The bound that is proved for a loop, or that a comment states.</summary>
    private static long? BoundOf(StepGraph graph, Loop loop)
    {
        var method = graph.Routine.Map;
        var header = graph.Steps[loop.Header];
        var proved = header.Start is null ? null : method.Segments[header.Segment].LoopBound;

        // Where a 'goto' makes a loop, or two share a header, a comment might be taken for the wrong one.
        var areAllInSource = method.Loops.Length == graph.Flow.Loops.Count;
        var around = method.Loops.Where(each => areAllInSource && each.Span.Contains(header.Span)).ToList();
        var own = around.Count == loop.Depth ? around.MaxBy(each => (each.Span.Line, each.Span.Column)) : null;
        return proved ?? own?.StatedBound;
    }
}
