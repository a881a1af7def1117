namespace ProfileScaler.Scaling.Carrying.Steps;

/// <summary>
/// Bounds how much a step is reached, from the code before it. The recorded build and the upcoming one are both bounded
/// in this way, so that where nothing has changed, the two bounds are equal.
/// </summary>
internal static class Flows
{
    /// <summary>The sum of the ways into a step, but no more than the steps that every way to it passes.</summary>
    /// <param name="step">Any step but the entry. Further trips of a loop that it heads are not counted.</param>
    /// <param name="graph">Its method.</param>
    /// <param name="useOf">The use of an earlier step.</param>
    /// <param name="wayOf">The use of the way from an earlier step to a next one.</param>
    public static Use Into(Step step, StepGraph graph, Func<Step, Use> useOf, Func<Step, Step, Use> wayOf)
    {
        var ceilings = graph.Ceilings(step).Select(useOf).ToList();
        if (ceilings.Count == 0)
        {
            return Use.None;
        }

        // Any statement of a 'try' may throw, so its 'catch' or 'finally' is bounded by the start of the 'try' alone.
        var ceiling = ceilings.Aggregate((least, use) => least.AtMost(use));
        return graph.IsEnteredByException(step)
            ? ceiling
            : Use.Sum(graph.Before(step).Select(before => wayOf(before, step))).AtMost(ceiling);
    }
}
