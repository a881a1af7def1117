using System.Globalization;
using System.Numerics;

namespace ProfileScaler.Reliability.Planning;

/// <summary>An exact fraction in lowest terms, with a positive denominator.</summary>
internal sealed record Rational
{
    public Rational(BigInteger numerator, BigInteger denominator)
    {
        var divisor = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        (Numerator, Denominator) = (numerator / divisor, denominator / divisor);
    }

    public BigInteger Numerator { get; }

    public BigInteger Denominator { get; }

    public double Value => (double)Numerator / (double)Denominator;

    public BigInteger Floor => BigInteger.Divide(Numerator - (Numerator.Sign < 0 ? Denominator - 1 : 0), Denominator);

    public BigInteger Ceiling => -new Rational(-Numerator, Denominator).Floor;

    public static implicit operator Rational(BigInteger whole) => new(whole, 1);

    public static implicit operator Rational(long whole) => new(whole, 1);

    public static Rational operator *(Rational left, Rational right) =>
        new(left.Numerator * right.Numerator, left.Denominator * right.Denominator);

    public static Rational operator /(Rational left, Rational right) =>
        new(left.Numerator * right.Denominator, left.Denominator * right.Numerator);

    /// <summary>The decimal number that the user wrote, so that ten tests at 0.1 cost exactly 1.</summary>
    public static Rational OfDecimal(double value)
    {
        var written = decimal.Parse(
            value.ToString("R", CultureInfo.InvariantCulture),
            NumberStyles.Float,
            CultureInfo.InvariantCulture
        );
        var power = BigInteger.Pow(10, written.Scale);
        return new(new BigInteger(written * (decimal)power), power);
    }

    /// <summary>Whole numbers in the proportions of a solver's values: exactly so if those are simple fractions, and else to 12 digits.</summary>
    public static long[] Proportions(double[] values)
    {
        const double Finest = 1e12;
        var largest = values.DefaultIfEmpty().Max();
        double[] shares = [.. values.Select(value => value > 0 ? value / largest : 0)];
        var common = 1.0;
        foreach (var share in shares.TakeWhile(_ => common < Finest))
        {
            var denominator = DenominatorNear(share);
            common *= denominator / (double)BigInteger.GreatestCommonDivisor((long)common, denominator);
        }

        return [.. shares.Select(share => (long)Math.Round(share * Math.Min(common, Finest)))];
    }

    public override string ToString() =>
        Denominator.IsOne
            ? FormattableString.Invariant($"{Numerator}")
            : FormattableString.Invariant($"{Numerator}/{Denominator}");

    // The first convergent of the continued fraction that is within the solver's precision.
    private static long DenominatorNear(double share)
    {
        var (before, denominator, rest) = (0L, 1L, share);
        while (Math.Abs((share * denominator) - Math.Round(share * denominator)) > 1e-11 * denominator)
        {
            rest = 1 / (rest - Math.Floor(rest));
            (before, denominator) = (denominator, ((long)rest * denominator) + before);
        }

        return denominator;
    }
}
