using System.Globalization;
using System.Numerics;

namespace ProfileScaler.Reliability.Planning;

/// <summary>An exact fraction in lowest terms, with a positive denominator.</summary>
internal sealed record Rational
{
    public Rational(BigInteger numerator, BigInteger denominator)
    {
        // The divisor takes the denominator's sign, so that dividing by it leaves the denominator positive.
        var divisor = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        Numerator = numerator / divisor;
        Denominator = denominator / divisor;
    }

    public BigInteger Numerator { get; }

    public BigInteger Denominator { get; }

    /// <summary>The fraction as a double, and so rounded.</summary>
    public double Value => (double)Numerator / (double)Denominator;

    public BigInteger Floor
    {
        get
        {
            // Division rounds towards 0, which for a negative fraction is upwards.
            var (quotient, remainder) = BigInteger.DivRem(Numerator, Denominator);
            return remainder < 0 ? quotient - 1 : quotient;
        }
    }

    public BigInteger Ceiling
    {
        get
        {
            var (quotient, remainder) = BigInteger.DivRem(Numerator, Denominator);
            return remainder > 0 ? quotient + 1 : quotient;
        }
    }

    public static implicit operator Rational(BigInteger whole) => new(whole, 1);

    public static implicit operator Rational(long whole) => new(whole, 1);

    public static Rational operator *(Rational left, Rational right) =>
        new(left.Numerator * right.Numerator, left.Denominator * right.Denominator);

    public static Rational operator /(Rational left, Rational right) =>
        new(left.Numerator * right.Denominator, left.Denominator * right.Numerator);

    public static Rational Max(Rational left, Rational right)
    {
        var isRightLarger = right.Numerator * left.Denominator > left.Numerator * right.Denominator;
        return isRightLarger ? right : left;
    }

    /// <summary>The largest fraction of which both are whole multiples.</summary>
    public static Rational GreatestCommonDivisor(Rational left, Rational right)
    {
        var commonDenominator = left.Denominator * right.Denominator;
        var leftNumerator = left.Numerator * right.Denominator;
        var rightNumerator = right.Numerator * left.Denominator;
        return new Rational(BigInteger.GreatestCommonDivisor(leftNumerator, rightNumerator), commonDenominator);
    }

    /// <summary>The decimal number that the user wrote, so that ten tests at 0.1 cost exactly 1.</summary>
    public static Rational OfDecimal(double value)
    {
        var shortestText = value.ToString("R", CultureInfo.InvariantCulture);
        var written = decimal.Parse(shortestText, NumberStyles.Float, CultureInfo.InvariantCulture);
        var denominator = BigInteger.Pow(10, written.Scale);
        var numerator = new BigInteger(written * (decimal)denominator);
        return new Rational(numerator, denominator);
    }

    public override string ToString() =>
        Denominator.IsOne
            ? FormattableString.Invariant($"{Numerator}")
            : FormattableString.Invariant($"{Numerator}/{Denominator}");
}
