namespace ProfileScaler.Scaling.Carrying;

/// <summary>How much a piece of code is used. Where a figure is not measured, it is chosen to err high.</summary>
/// <param name="Rate">q′(j), its executions per demand.</param>
/// <param name="Share">p′(j), the share of the demands that enter it.</param>
/// <param name="Demands">The kept demands that may enter it.</param>
internal sealed record Use(double Rate, double Share, DemandSet Demands)
{
    /// <summary>Two ways of adding up the same rates can differ by this part of the result.</summary>
    private const double RoundingError = 1e-11;

    public static Use None { get; } = new(Rate: 0, Share: 0, DemandSet.None);

    public static Use EachDemand { get; } = new(Rate: 1, Share: 1, DemandSet.All);

    public bool Runs => Rate > 0;

    /// <summary>The use of code that runs whenever any of these does.</summary>
    public static Use Sum(IEnumerable<Use> uses) => uses.Aggregate(None, (sum, use) => sum.Plus(use));

    /// <summary>How much larger one figure is than another. It is 0 if they differ by rounding alone.</summary>
    public static double Excess(double figure, double other) =>
        figure > other * (1 + RoundingError) ? figure - other : 0;

    public Use Plus(Use other) =>
        new(Rate + other.Rate, Math.Min(1, Share + other.Share), Demands.Union(other.Demands));

    /// <summary>The tighter of two upper bounds on the same use.</summary>
    public Use AtMost(Use other) =>
        Of(Math.Min(Rate, other.Rate), Math.Min(Share, other.Share), Demands.Intersect(other.Demands));

    /// <summary>The use of code that the same demands run at another rate.</summary>
    public Use WithRate(double rate) => Of(rate, Share, Demands);

    public Use Times(double factor) => WithRate(Rate * factor);

    /// <summary>Whether it has more executions than another use, or more demands.</summary>
    public bool Exceeds(Use other) => ExcessOver(other) > 0;

    /// <summary>The executions per demand that it adds to another use. Each added demand makes at least one.</summary>
    public double ExcessOver(Use other) => Math.Max(Excess(Rate, other.Rate), Excess(Share, other.Share));

    /// <summary>
    /// This use, with more executions. They come from the demands of a wider use, which holds this one.
    /// </summary>
    public Use RaisedBy(double addedRate, Use wider)
    {
        if (addedRate == 0)
        {
            return this;
        }

        var share = Math.Max(Share, Math.Min(wider.Share, Share + addedRate));
        return new Use(Rate + addedRate, share, Demands.Union(wider.Demands));
    }

    private static Use Of(double rate, double share, DemandSet demands) =>
        rate > 0 ? new Use(rate, Math.Min(share, rate), demands) : None;
}
