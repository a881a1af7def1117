namespace ProfileScaler.Reliability.Systems;

/// <summary>Sums of weights that stop at a ceiling, and so can only understate.</summary>
internal static class Weights
{
    private const long Ceiling = long.MaxValue / 2;

    public static long Add(long first, long second) =>
        Math.Min(Ceiling, Math.Min(Ceiling, first) + Math.Min(Ceiling, second));

    public static long Of(IEnumerable<int> members, long[] weights) =>
        members.Aggregate(0L, (sum, member) => Add(sum, weights[member]));
}
