using ProfileScaler.Input;

namespace ProfileScaler.Reliability.Planning;

/// <summary>Costs as whole multiples of their greatest common unit, so that no rounding can break a budget.</summary>
/// <param name="Multiples">The cost of one test of each component, in that unit.</param>
/// <param name="Unit">The unit, in the user's own terms. Costs of 0.5 and 0.75 are 2 and 3 units of 1/4.</param>
internal sealed record WholeCosts(long[] Multiples, Rational Unit)
{
    private const double LeastCost = 1e-9;
    private const double MostCost = 1e18;

    /// <summary>The most by which one cost may be a multiple of another.</summary>
    private const double WidestRatio = 1e9;

    /// <summary>A multiple must stay below this, to fit in a <see cref="long"/>.</summary>
    private const double MultipleLimit = 1e18;

    public static WholeCosts Of(IReadOnlyList<double> costs)
    {
        var areAllInRange = costs.All(cost => cost is >= LeastCost and <= MostCost);
        if (!areAllInRange || costs.Max() > WidestRatio * costs.Min())
        {
            throw new BadInputException(
                "Costs must lie between 1e-9 and 1e18, and within a factor of 1e9 of each other. "
                    + "Give a test that is all but free a small cost."
            );
        }

        Rational[] exactCosts = [.. costs.Select(Rational.OfDecimal)];
        var unit = exactCosts.Aggregate(Rational.GreatestCommonDivisor);
        var largestMultiple = costs.Max() / unit.Value;
        if (largestMultiple >= MultipleLimit)
        {
            throw new BadInputException(
                "The costs have too many digits to be added exactly. Round them to fewer digits."
            );
        }

        var multiples = Array.ConvertAll(exactCosts, cost => (long)(cost / unit).Numerator);
        return new WholeCosts(multiples, unit);
    }
}
