namespace ProfileScaler.Flow.Graphs;

/// <summary>A choice in the source, which may take several segments: <c>a &amp;&amp; b</c> is one decision.</summary>
/// <param name="Head">The segment where it starts.</param>
/// <param name="Condition">Its text, if the source was at hand.</param>
/// <param name="Outcomes">Its two or more ways out.</param>
internal sealed record Decision(int Head, string? Condition, ImmutableArray<Outcome> Outcomes)
{
    /// <summary>The rate of each outcome, or null where the rates of the segments do not tell it.</summary>
    /// <param name="rate">Gives the rate of a segment.</param>
    public double?[] Split(Func<int, double> rate)
    {
        var rates = Outcomes.Select(outcome => outcome.MeasuredRate(rate)).ToArray();

        // If just one outcome cannot be measured, it takes what the others leave of the decision's own rate.
        var unmeasured = rates.Count(measured => measured is null);
        if (unmeasured == 1)
        {
            var measuredTotal = rates.Sum(measured => measured ?? 0);
            rates[Array.IndexOf(rates, null)] = Math.Max(0, rate(Head) - measuredTotal);
        }

        return rates;
    }
}
