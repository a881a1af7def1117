namespace ProfileScaler.Reliability.Systems;

/// <summary>
/// Adds whole weights, such as numbers of tests, without overflow. A sum stops at a ceiling, and so can only understate
/// the tests that a cutset has had.
/// </summary>
internal static class Weights
{
    /// <summary>Half the largest <see cref="long"/>, so that any two weights up to it can be added.</summary>
    public const long Ceiling = long.MaxValue / 2;

    public static long Add(long first, long second)
    {
        var sum = Math.Min(Ceiling, first) + Math.Min(Ceiling, second);
        return Math.Min(Ceiling, sum);
    }

    /// <summary>The weight of a set, whose members are indices into <paramref name="weights"/>.</summary>
    public static long Of(IEnumerable<int> members, long[] weights)
    {
        long sum = 0;
        foreach (var member in members)
        {
            sum = Add(sum, weights[member]);
        }

        return sum;
    }
}
