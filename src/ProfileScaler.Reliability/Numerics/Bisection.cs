namespace ProfileScaler.Reliability.Numerics;

/// <summary>
/// Finds where a condition starts to hold, given that it then holds for every larger number. The answer is always on
/// the side where the condition holds, which a root finder does not promise.
/// </summary>
internal static class Bisection
{
    /// <summary>
    /// The least number between <paramref name="above"/> and <paramref name="atMost"/> for which the condition holds,
    /// or <paramref name="atMost"/> if there is none. Neither end is tried.
    /// </summary>
    public static long Least(Func<long, bool> condition, long above, long atMost)
    {
        while (atMost - above > 1)
        {
            var middle = above + ((atMost - above) / 2);
            if (condition(middle))
            {
                atMost = middle;
            }
            else
            {
                above = middle;
            }
        }

        return atMost;
    }

    /// <summary>The least probability above 0 for which the condition holds, or 1 if there is none.</summary>
    public static double LeastProbability(Func<double, bool> condition)
    {
        // Positive doubles are ordered as their bit patterns are, so a search of those is exact to the last bit.
        bool HoldsFor(long bits) => condition(BitConverter.Int64BitsToDouble(bits));
        var bitsOfZero = BitConverter.DoubleToInt64Bits(0);
        var bitsOfOne = BitConverter.DoubleToInt64Bits(1);
        var leastBits = Least(HoldsFor, above: bitsOfZero, atMost: bitsOfOne);
        return BitConverter.Int64BitsToDouble(leastBits);
    }
}
