namespace ProfileScaler.Reliability;

/// <summary>A kind of demand, or a code segment taken as one.</summary>
/// <param name="Tests">n: its failure-free tests.</param>
/// <param name="Probability">p: its share of demands in operation, or a segment's executions per demand.</param>
public readonly record struct DemandClass(double Tests, double Probability)
{
    /// <summary>
    /// n/p: how well the class is tested for its use. It is infinite for a class that never occurs in operation.
    /// </summary>
    internal double TestsOverProbability => Probability > 0 ? Tests / Probability : double.PositiveInfinity;

    /// <summary>The class at the highest probability that an uncertainty Δp allows.</summary>
    public DemandClass Raised(double uncertainty) => this with { Probability = Math.Min(1, Probability + uncertainty) };
}
