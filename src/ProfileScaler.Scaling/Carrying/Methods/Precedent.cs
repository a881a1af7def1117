using ProfileScaler.Flow.Graphs;
using ProfileScaler.Scaling.Carrying.Pairing;
using ProfileScaler.Scaling.Carrying.Steps;

namespace ProfileScaler.Scaling.Carrying.Methods;

/// <summary>
/// What the field measured in an earlier version of a method, looked up by the steps of the later one.
/// </summary>
internal sealed class Precedent(MethodDiff diff, RecordedProgram fieldProgram)
{
    public MethodDiff Diff => diff;

    public MeasuredSteps Measured { get; } = new(diff.Earlier, fieldProgram);

    private StepGraph Earlier => diff.Earlier;

    private StepGraph Later => diff.Later;

    /// <summary>
    /// How much the later method's code was entered. Code that was moved out is entered where it began.
    /// </summary>
    public Use Entry()
    {
        if (diff.IsWhole)
        {
            return Measured.Of(Earlier.Entry);
        }

        var first = Later.Flow.Order.Select(node => diff.OldOf(Later.Steps[node])).OfType<Step>().FirstOrDefault();
        return first is null ? Use.None : Measured.Of(first).AtMost(Measured.Arrivals(first));
    }

    /// <summary>The bound on how much an earlier step was reached. Each trip of a loop reaches its header.</summary>
    public Use Reached(Step old)
    {
        var arrivals = Measured.Arrivals(old);
        return Earlier.LoopHeadedBy(old) is null ? arrivals : arrivals.WithRate(Measured.Of(old).Rate);
    }

    /// <summary>The earlier loops that held any of the steps which are directly in a later one.</summary>
    public List<Loop> LoopsBehind(Loop loop)
    {
        var ownSteps = loop.Nodes.Where(node => Later.Flow.LoopOf(node) == loop).Select(node => Later.Steps[node]);
        var oldSteps = ownSteps.Select(diff.OldOf).OfType<Step>();
        return [.. oldSteps.Select(old => Earlier.Flow.LoopOf(old.Node)).OfType<Loop>().Distinct()];
    }

    /// <summary>Whether a later loop has, unchanged, every way out that the field took from an earlier one.</summary>
    public bool EndsAsBefore(Loop loop, Loop oldLoop)
    {
        var steps = loop.Nodes.Select(node => Later.Steps[node]);
        var keptExits = steps
            .Where(step => WaysOut(step, loop, Later).Any() && diff.DecidesAsBefore(step))
            .Select(diff.OldOf)
            .ToHashSet();

        var oldSteps = oldLoop.Nodes.Select(node => Earlier.Steps[node]);
        var usedExits = oldSteps.Where(old => WaysOut(old, oldLoop, Earlier).Any(next => Measured.Way(old, next).Runs));
        if (!usedExits.All(keptExits.Contains))
        {
            return false;
        }

        // Only the header is passed on every trip. A decision that is changed may lead round any other way out.
        var endsAtHeader = usedExits.All(old => old.Node == oldLoop.Header);
        return endsAtHeader || steps.Where(step => step.Decides).All(diff.DecidesAsBefore);
    }

    private static IEnumerable<Step> WaysOut(Step step, Loop loop, StepGraph graph) =>
        graph.After(step).Where(next => !graph.Flow.Contains(loop, next.Node));
}
