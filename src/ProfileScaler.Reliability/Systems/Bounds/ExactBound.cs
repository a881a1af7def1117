namespace ProfileScaler.Reliability.Systems.Bounds;

/// <summary>
/// The most probability that cutsets can hold while the tests still pass with probability α (Bishop and Povyakalo, 2020).
/// It is a convex problem, solved by the fully corrective method of Frank and Wolfe (1956), which needs no list of cutsets.
/// </summary>
internal static class ExactBound
{
    private const double Tolerance = 1e-9;

    // Work is limited by counts, so that the result is the same on every machine.
    private const int MostDiagramSearches = 1000;
    private const int MostSolverSearches = 20;
    private const long MostBalancingSteps = 500_000_000;

    public static bool Agree(double lower, double upper) => upper - lower <= Tolerance * upper;

    /// <summary>Narrows a bracket of the exact bound. Both its ends hold after every step, so it can stop at any.</summary>
    public static (double Lower, double Upper) Narrow(
        (double Lower, double Upper) bracket,
        CutsetMix mix,
        CutsetSearch search,
        double confidence,
        int? mostSearches
    )
    {
        var (lower, upper) = bracket;
        var allowed = ConfidenceLevel.LogInverseAlpha(confidence);
        var searchesLeft = mostSearches ?? (search.NeedsSolver ? MostSolverSearches : MostDiagramSearches);
        while (!Agree(lower, upper) && searchesLeft-- > 0 && mix.Steps < MostBalancingSteps)
        {
            lower = Math.Max(lower, mix.GrowTo(allowed));
            var weights = mix.Weights();
            var lightest = search.Lightest(weights);

            // The surprise f is convex, so any mix q' has f(q') ≥ f(q) − w·q + w·q', and w·q' is at least its total times the lightest weight.
            var limit = (allowed + mix.TangentOffset()) / lightest.Sum(component => weights[component]);
            upper = limit < upper ? limit : upper;
            if (!Agree(lower, upper))
            {
                mix.Balance(lightest, Math.Max(Tolerance, (upper - lower) / upper) / 4);
            }
        }

        return (Math.Min(lower, upper), Math.Max(upper, bracket.Lower));
    }
}
