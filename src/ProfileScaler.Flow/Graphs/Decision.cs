namespace ProfileScaler.Flow.Graphs;

/// <summary>A choice in the source, which may take several segments: <c>a &amp;&amp; b</c> is one decision.</summary>
/// <param name="Head">The segment where it starts.</param>
/// <param name="Condition">Its text, if the source was at hand.</param>
/// <param name="Outcomes">Its two or more ways out.</param>
internal sealed record Decision(int Head, string? Condition, ImmutableArray<Outcome> Outcomes)
{
    /// <summary>The rate of each outcome, from the rates of the segments. It is null where they do not tell.</summary>
    public double?[] Split(Func<int, double> rate)
    {
        double?[] known =
        [
            .. Outcomes.Select(outcome => outcome.Meters.IsEmpty ? (double?)null : outcome.Meters.Sum(rate)),
        ];
        return known.Count(value => value is null) == 1
            ? [.. known.Select(value => (double?)(value ?? Math.Max(0, rate(Head) - known.Sum()!.Value)))]
            : known;
    }
}

/// <summary>One way out of a decision.</summary>
/// <param name="Label">Such as <c>true</c>, <c>case 4</c> or <c>branch 2</c>.</param>
/// <param name="Target">The segment that it leads to.</param>
/// <param name="IsOnlyWayIn">Whether nothing else leads there.</param>
/// <param name="Meters">The segments whose rates add up to its own, if there are such.</param>
/// <param name="Sources">The decision's segments that lead there.</param>
internal sealed record Outcome(
    string Label,
    int Target,
    bool IsOnlyWayIn,
    ImmutableArray<int> Meters,
    ImmutableArray<int> Sources
);
