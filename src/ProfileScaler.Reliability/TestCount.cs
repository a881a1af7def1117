using ProfileScaler.Input;

namespace ProfileScaler.Reliability;

internal static class TestCount
{
    public const long Most = 1_000_000_000_000_000_000;

    /// <summary>Rounds a number of tests up. The last bits of a product such as 3000 · 0.1 are noise, and add no test.</summary>
    public static long RoundUp(double tests) =>
        tests <= Most ? (long)Math.Ceiling(tests - Math.Min(1e-6, tests * 1e-15)) : throw TooMany();

    public static BadInputException TooMany() => new("That would take more than 1e18 tests. Choose a higher target.");
}
