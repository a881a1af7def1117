namespace ProfileScaler.Flow.Rates;

/// <summary>
/// A function of the segments' rates q(j) for <see cref="RateOptimizer"/> to maximise. It is a sum with one term for
/// each segment, which has the weight w(j).
/// </summary>
internal sealed class RateObjective
{
    private readonly double[] weights;
    private readonly bool sumsLogs;

    private RateObjective(double[] weights, bool sumsLogs)
    {
        this.weights = weights;
        this.sumsLogs = sumsLogs;
    }

    /// <summary>The p for which the derivative of a segment's term is w(j)/q(j)^p.</summary>
    public int Power => sumsLogs ? 1 : 2;

    /// <summary>Σ w(j) · ln q(j). With the segments' lengths as weights, it is greatest at the fair profile.</summary>
    public static RateObjective SumOfLogs(double[] weights) => new(weights, sumsLogs: true);

    /// <summary>
    /// −Σ w(j)/q(j), which is greatest where Σ w(j)/q(j) is least. It chooses a mix for a known field profile, where
    /// a segment's weight is its length times its rate in the field.
    /// </summary>
    public static RateObjective NegatedSumOfReciprocals(double[] weights) => new(weights, sumsLogs: false);

    /// <summary>The derivative of a segment's term. It is 0 for a segment with no weight or no rate.</summary>
    public double Derivative(int segment, double rate)
    {
        var weight = weights[segment];
        var hasTerm = weight > 0 && rate > 0;
        if (!hasTerm)
        {
            return 0;
        }

        return sumsLogs ? weight / rate : weight / (rate * rate);
    }

    /// <summary>A segment's term, at a rate above 0.</summary>
    public double Term(int segment, double rate)
    {
        var weight = weights[segment];
        return sumsLogs ? weight * Math.Log(rate) : -weight / rate;
    }
}
