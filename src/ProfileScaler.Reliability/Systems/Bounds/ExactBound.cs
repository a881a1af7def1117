namespace ProfileScaler.Reliability.Systems.Bounds;

/// <summary>
/// The exact bound of a system: the most probability of failure that its cutsets can share while all component tests
/// still pass with probability α (Bishop and Povyakalo, 2020). In the terms of <see cref="CutsetMix"/>, it is the
/// largest total of any mix whose surprise is at most ln(1/α).
/// </summary>
/// <remarks>
/// It is a convex problem, solved by the fully corrective method of Frank and Wolfe (1956), which needs no list of
/// cutsets. Each round finds one such mix, whose total is a lower end, and proves an upper end for all mixes. Both ends
/// hold after every round, however good the mix is, so stopping early leaves the upper end too high and never too low.
/// </remarks>
internal static class ExactBound
{
    // Work is limited by counts, so that the result is the same on every machine.
    private const int MostDiagramSearches = 1000;
    private const int MostSolverSearches = 20;
    private const long MostBalancingSteps = 500_000_000;

    /// <summary>Each round balances the mix this many times more finely than the bracket is wide.</summary>
    private const int BalancingFineness = 4;

    /// <summary>Narrows a bracket of the exact bound, until it is tight or the work runs out.</summary>
    public static Bracket Narrow(
        Bracket start,
        CutsetMix mix,
        CutsetSearch search,
        double confidence,
        int? mostSearches
    )
    {
        var allowedSurprise = ConfidenceLevel.LogInverseAlpha(confidence);
        var usualRounds = search.NeedsSolver ? MostSolverSearches : MostDiagramSearches;
        var mostRounds = mostSearches ?? usualRounds;
        var bracket = start;
        for (var round = 0; round < mostRounds; round++)
        {
            if (bracket.IsTight || mix.Steps >= MostBalancingSteps)
            {
                break;
            }

            var totalOfMix = mix.GrowTo(allowedSurprise);
            bracket = bracket with { Lower = Math.Max(bracket.Lower, totalOfMix) };

            var weights = mix.Weights();
            var lightest = search.Lightest(weights);
            var leastWeight = lightest.Sum(component => weights[component]);

            // The surprise f is convex in the components' failure probabilities, so it lies above its tangent at this
            // mix's q, whose slopes are the weights w. Any other mix q' therefore has w·q' ≤ f(q') + (w·q − f(q)).
            // No cutset is lighter than the lightest, so w·q' is at least the total of q' times the least weight.
            var mostTotal = (allowedSurprise + mix.TangentOffset()) / leastWeight;
            if (mostTotal < bracket.Upper)
            {
                bracket = bracket with { Upper = mostTotal };
            }

            if (!bracket.IsTight)
            {
                var tolerance = Math.Max(Bracket.Tolerance, bracket.RelativeWidth) / BalancingFineness;
                mix.Include(lightest);
                mix.Balance(tolerance);
            }
        }

        // Rounding can make the ends cross, or take the upper end just below the lower end that was given.
        var lower = Math.Min(bracket.Lower, bracket.Upper);
        var upper = Math.Max(bracket.Upper, start.Lower);
        return new Bracket(lower, upper);
    }
}
