using System.Globalization;
using ProfileScaler.Reliability;

namespace ProfileScaler.Reports;

/// <summary>
/// Formats numbers for people, the same in every culture. Most get three significant digits, but those from 100 to
/// ten million are printed as whole numbers. A bound is rounded towards its safe side, so that the printed figure
/// claims no more than the computed one, apart from <see cref="RelativeNoise"/>.
/// </summary>
internal static class Numbers
{
    /// <summary>What a table shows in place of a value that is not known.</summary>
    public const string Dash = "-";

    /// <summary>
    /// The relative error that is put down to floating-point arithmetic and ignored. Otherwise a sum that should be 1
    /// could be rounded up to 1.01.
    /// </summary>
    private const double RelativeNoise = 1e-12;

    private const int SignificantDigits = 3;
    private const double SmallestWithoutExponent = 0.001;
    private const double SmallestWithPositiveExponent = 1e7;
    private const double SmallestWholeNumber = 100;
    private const double SmallestThatRoundsToWholeNumber = 99.95;

    private const double CertificateNearOne = 1.1;
    private const double CertificateStepsPerUnit = 1e4;

    private const double SmallestShareAboveZeroPercent = 0.0005;
    private const double SmallestShareThatRoundsToAll = 0.9995;

    /// <summary>Whether a value is above a limit by more than floating-point noise.</summary>
    public static bool Exceeds(double value, double limit) => value * (1 - RelativeNoise) > limit;

    /// <summary>A whole number, with commas between the thousands.</summary>
    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>Rounded to the nearest, for a figure that is not a bound.</summary>
    public static string Rounded(double value)
    {
        if (double.IsPositiveInfinity(value))
        {
            return "unbounded";
        }

        return value.ToString(FormatFor(Math.Abs(value)), CultureInfo.InvariantCulture);
    }

    /// <summary>Rounded up, so that an upper bound is still one as printed.</summary>
    public static string Bound(double value) => RoundOneWay(value, Math.Ceiling, noiseFactor: 1 - RelativeNoise);

    /// <summary>The figure rounded up or, if it has no value, the reason why.</summary>
    public static string Bound(Figure figure) => figure.Value is double value ? Bound(value) : $"none. {figure.Reason}";

    /// <summary>Rounded down, for a figure of which less is the safe side.</summary>
    public static string Floor(double value) => RoundOneWay(value, Math.Floor, noiseFactor: 1 + RelativeNoise);

    /// <summary>
    /// A fair profile's certificate, which is the largest scale factor that any use can give against it. That is
    /// ideally 1, so a value near 1 is rounded up at the fourth decimal place to show how near it is.
    /// </summary>
    public static string Certificate(double value)
    {
        if (value < CertificateNearOne)
        {
            var steps = Math.Ceiling(value * (1 - RelativeNoise) * CertificateStepsPerUnit);
            var roundedUp = steps / CertificateStepsPerUnit;
            return roundedUp.ToString("0.####", CultureInfo.InvariantCulture);
        }

        return Bound(value);
    }

    /// <summary>
    /// A share of 1, to the nearest 0.1%. A share that is neither nothing nor all never prints as 0% or 100%.
    /// </summary>
    public static string Percent(double share)
    {
        if (share > 0 && share < SmallestShareAboveZeroPercent)
        {
            return "<0.1%";
        }

        if (share >= SmallestShareThatRoundsToAll && share < 1 - RelativeNoise)
        {
            return ">99.9%";
        }

        return (100 * share).ToString("0.#", CultureInfo.InvariantCulture) + "%";
    }

    /// <summary>A share of 1, rounded up to 0.1%, so that a risk is not understated as printed.</summary>
    public static string PercentBound(double share)
    {
        const double StepsPerUnit = 1000;
        var roundedUp = Math.Ceiling(share * (1 - RelativeNoise) * StepsPerUnit) / StepsPerUnit;
        return Percent(share < SmallestShareAboveZeroPercent ? share : roundedUp);
    }

    /// <summary>The same, but a share below 0.1% keeps its digits, so that it can be read against a limit.</summary>
    public static string FinePercentBound(double share) =>
        share < SmallestWithoutExponent ? Bound(100 * share) + "%" : PercentBound(share);

    /// <summary>A printed number with its noun, as in "1 time" or "1.5 times".</summary>
    public static string WithNoun(string number, string noun) => number == "1" ? $"1 {noun}" : $"{number} {noun}s";

    /// <summary>A number that the user gave, as they would write it.</summary>
    public static string Given(double value) =>
        value.ToString("G12", CultureInfo.InvariantCulture).Replace("E-0", "e-", StringComparison.Ordinal);

    /// <summary>A level, risk or share that the user gave, as a percentage with all its digits.</summary>
    public static string Level(double confidence) => Given(100 * confidence) + "%";

    public static string CountOrDash(long? count) => count is null ? Dash : Count(count.Value);

    public static string RoundedOrDash(double? value) => value is null ? Dash : Rounded(value.Value);

    public static string BoundOrDash(double? value) => value is null ? Dash : Bound(value.Value);

    public static string PercentOrDash(double? share) => share is null ? Dash : Percent(share.Value);

    private static string FormatFor(double magnitude) =>
        magnitude switch
        {
            0 => "0",
            < SmallestWithoutExponent or >= SmallestWithPositiveExponent => "0.##e0",
            >= SmallestThatRoundsToWholeNumber => "N0",
            _ => "G3",
        };

    /// <summary>
    /// Rounds at the last digit that will be printed, so that formatting has nothing left to round. The noise factor
    /// first moves the value a little against the direction of rounding.
    /// </summary>
    private static string RoundOneWay(double value, Func<double, double> round, double noiseFactor)
    {
        var unit = UnitOfLastDigit(value);
        var hasLastDigit = unit > 0 && double.IsFinite(unit);
        if (!hasLastDigit)
        {
            // The value is zero, negative, infinite or not a number.
            return Rounded(value);
        }

        var wholeUnits = round(value / unit * noiseFactor);
        return Rounded(wholeUnits * unit);
    }

    private static double UnitOfLastDigit(double value)
    {
        if (value >= SmallestWholeNumber && value < SmallestWithPositiveExponent)
        {
            return 1;
        }

        var exponentOfFirstDigit = Math.Floor(Math.Log10(value));
        return Math.Pow(10, exponentOfFirstDigit - (SignificantDigits - 1));
    }
}
