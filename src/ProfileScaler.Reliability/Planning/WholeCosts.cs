using System.Numerics;
using ProfileScaler.Input;

namespace ProfileScaler.Reliability.Planning;

/// <summary>Costs as whole multiples of their greatest common unit, so that no rounding can break a budget.</summary>
internal sealed record WholeCosts(long[] Multiples, Rational Unit)
{
    private const double Range = 1e9;

    public static WholeCosts Of(IReadOnlyList<double> costs)
    {
        if (costs.Any(cost => cost is not (>= 1 / Range and <= Range * Range)) || costs.Max() > Range * costs.Min())
        {
            throw new BadInputException(
                "Costs must lie between 1e-9 and 1e18, and within a factor of 1e9 of each other. Give a test that is all but free a small cost."
            );
        }

        Rational[] exact = [.. costs.Select(Rational.OfDecimal)];
        var unit = exact.Aggregate(
            (one, other) =>
                new Rational(
                    BigInteger.GreatestCommonDivisor(
                        one.Numerator * other.Denominator,
                        other.Numerator * one.Denominator
                    ),
                    one.Denominator * other.Denominator
                )
        );
        return costs.Max() / unit.Value < 1e18
            ? new([.. exact.Select(cost => (long)(cost / unit).Numerator)], unit)
            : throw new BadInputException(
                "The costs have too many digits to be added exactly. Round them to fewer digits."
            );
    }
}
