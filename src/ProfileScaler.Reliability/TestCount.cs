using ProfileScaler.Input;

namespace ProfileScaler.Reliability;

/// <summary>The limits on a number of tests, and the rounding that makes one whole.</summary>
internal static class TestCount
{
    /// <summary>The most tests that a plan may ask for: 10^18.</summary>
    public const long Most = 1_000_000_000_000_000_000;

    // Floating-point noise is taken to be this share of a number, but never more than a millionth of a test.
    private const double RelativeNoise = 1e-15;
    private const double MostNoise = 1e-6;

    /// <summary>
    /// Rounds a number of tests up. The last bits of a product such as 3000 · 0.1 are noise, and add no test.
    /// </summary>
    /// <exception cref="BadInputException">The number is above <see cref="Most"/>, or is NaN.</exception>
    public static long RoundUp(double tests)
    {
        if (double.IsNaN(tests) || tests > Most)
        {
            throw TooMany();
        }

        var noise = Math.Min(MostNoise, tests * RelativeNoise);
        return (long)Math.Ceiling(tests - noise);
    }

    /// <summary>Whether the counts add up to more than a <see cref="long"/> can hold.</summary>
    public static bool SumOverflows(IEnumerable<long> counts)
    {
        var sum = Int128.Zero;
        foreach (var count in counts)
        {
            sum += count;
        }

        return sum > long.MaxValue;
    }

    public static BadInputException TooMany() => new("That would take more than 1e18 tests. Choose a higher target.");
}
