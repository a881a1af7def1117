namespace ProfileScaler.Reliability.Numerics;

/// <summary>Bisections that always end on the side where the condition holds, which a root finder does not promise.</summary>
internal static class Search
{
    /// <summary>The least number above <paramref name="fails"/> for which a monotone condition holds, or else <paramref name="holds"/>.</summary>
    public static long Least(Func<long, bool> condition, long fails, long holds)
    {
        while (holds - fails > 1)
        {
            var middle = fails + ((holds - fails) / 2);
            (fails, holds) = condition(middle) ? (fails, middle) : (middle, holds);
        }

        return holds;
    }

    /// <summary>The least probability for which it holds. Positive doubles are ordered as their bits are.</summary>
    public static double LeastProbability(Func<double, bool> condition) =>
        BitConverter.Int64BitsToDouble(
            Least(bits => condition(BitConverter.Int64BitsToDouble(bits)), 0, BitConverter.DoubleToInt64Bits(1))
        );
}
