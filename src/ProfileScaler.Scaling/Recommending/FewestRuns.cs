namespace ProfileScaler.Scaling.Recommending;

/// <summary>
/// Finds the smallest budget whose plan reaches a target. The bound only falls as the budget grows. S falls and can then
/// rise again, since more runs make T larger for code that they do not reach.
/// </summary>
internal static class FewestRuns
{
    private const long MostRuns = 1L << 50;

    // Doubling the budget for less than this gain will never get there.
    private const double Stalled = 1e-9;

    /// <param name="figure">The figure after the best plan for a budget.</param>
    /// <param name="target">The most that it may be.</param>
    /// <param name="least">The smallest budget that makes sense.</param>
    /// <returns>The budget that reaches the target, or if none does, the one that comes closest.</returns>
    public static (long Budget, bool Reached) For(Func<long, double> figure, double target, long least)
    {
        var known = new Dictionary<long, double>();
        double At(long budget) => known.TryGetValue(budget, out var value) ? value : known[budget] = figure(budget);

        var enough = least;
        while (At(enough) > target && enough < MostRuns && !HasStalled(At, enough))
        {
            enough = Math.Max(1, 4 * enough);
        }

        if (At(enough) > target)
        {
            var best = known.MinBy(entry => entry.Value).Key;
            enough = Lowest(At, Math.Max(least, best / 4), Math.Min(MostRuns, Math.Max(1, 4 * best)));
        }

        if (At(enough) > target)
        {
            return (known.Where(entry => entry.Value <= known.Values.Min() * 1.001).Min(entry => entry.Key), false);
        }

        for (
            var tooFew = known.Keys.Where(budget => budget < enough && known[budget] > target).Append(least - 1).Max();
            enough - tooFew > 1;

        )
        {
            var middle = tooFew + ((enough - tooFew) / 2);
            (tooFew, enough) = At(middle) <= target ? (tooFew, middle) : (middle, enough);
        }

        return (enough, true);
    }

    // A few runs on top of very many change little at first, so a stall counts only at a large budget.
    private static bool HasStalled(Func<long, double> at, long budget) =>
        budget > 1L << 30 && at(budget) > at(budget / 4) * (1 - Stalled);

    private static long Lowest(Func<long, double> at, long low, long high)
    {
        while (high - low > Math.Max(2, low / 100))
        {
            var third = (high - low) / 3;
            (low, high) = at(low + third) <= at(high - third) ? (low, high - third) : (low + third, high);
        }

        return new[] { low, (low + high) / 2, high }.MinBy(at);
    }
}
