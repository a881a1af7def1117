using System.Globalization;
using ProfileScaler.Reliability;

namespace ProfileScaler.Reports;

/// <summary>Numbers for people: three significant digits, the same in every culture.</summary>
internal static class Numbers
{
    // The last bits of a sum are noise, and should not turn 1 into 1.01.
    private const double Noise = 1e-12;

    public static bool Exceeds(double value, double limit) => value * (1 - Noise) > limit;

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Rounded(double value) =>
        double.IsPositiveInfinity(value)
            ? "unbounded"
            : value.ToString(
                Math.Abs(value) switch
                {
                    0 => "0",
                    < 0.001 or >= 1e7 => "0.##e0",
                    >= 99.95 => "N0",
                    _ => "G3",
                },
                CultureInfo.InvariantCulture
            );

    /// <summary>Rounded up, so that an upper bound is still one as printed.</summary>
    public static string Bound(double value) => Directed(value, Math.Ceiling, -1);

    /// <summary>Rounded down, for a figure of which less is the safe side.</summary>
    public static string Floor(double value) => Directed(value, Math.Floor, +1);

    /// <summary>A bound on S that should be 1, with the digits that show how near it is.</summary>
    public static string Certificate(double value) =>
        value < 1.1
            ? (Math.Ceiling(value * (1 - Noise) * 1e4) / 1e4).ToString("0.####", CultureInfo.InvariantCulture)
            : Bound(value);

    public static string Bound(Figure figure) => figure.Value is { } value ? Bound(value) : $"none. {figure.Reason}";

    /// <summary>A share that is neither nothing nor all never prints as 0% or 100%.</summary>
    public static string Percent(double share) =>
        share switch
        {
            > 0 and < 0.0005 => "<0.1%",
            >= 0.9995 and < 1 - 1e-12 => ">99.9%",
            _ => (100 * share).ToString("0.#", CultureInfo.InvariantCulture) + "%",
        };

    /// <summary>A number that the user gave, as they would write it.</summary>
    public static string Given(double value) =>
        value.ToString("G12", CultureInfo.InvariantCulture).Replace("E-0", "e-", StringComparison.Ordinal);

    public static string Level(double confidence) => Given(100 * confidence) + "%";

    private static string Directed(double value, Func<double, double> round, int against)
    {
        var unit = value is >= 100 and < 1e7 ? 1 : Math.Pow(10, Math.Floor(Math.Log10(value)) - 2);
        return Rounded(
            unit > 0 && double.IsFinite(unit) ? round(value / unit * (1 + (against * Noise))) * unit : value
        );
    }
}
