namespace ProfileScaler.Flow.Rates;

/// <summary>
/// Finds the profile of a network that maximises Σ w(j) · ln q(j), or minimises Σ w(j)/q(j), where segment j has
/// the rate q(j) and the weight w(j). The method is the project's own: see "Fair profiles" in
/// docs/explanation/theory.md.
/// </summary>
/// <remarks>
/// Each step weighs the segments by the objective's gradient, and lets <see cref="ChoiceProbabilities"/> move every
/// choice towards its heavier alternatives. At the optimum no path is heavier than the mean path. The ratio of the
/// longest path to the mean one is therefore a certificate, which shows how good a profile is however it was found.
/// The search returns the profile with the best certificate, so stopping early never overstates the result.
/// </remarks>
internal sealed class RateOptimizer
{
    // The certificate that is good enough loosens as the work grows. Work is counted in links visited, not in time,
    // so that the result does not depend on the machine.
    private const double ExactCertificate = 1 + 1e-9;
    private const double CloseCertificate = 1 + 2e-4;
    private const double LoosestCertificate = 1 + 1e-3;
    private const double MostWorkForExact = 2e7;
    private const double MostWorkForClose = 1e9;
    private const double MostWork = 3e10;
    private const int MostSteps = 200_000;

    // A certificate costs one more pass over the network, so it is not computed at every step.
    private const int StepsPerCertificate = 4;

    /// <summary>A fall in the objective of less than this share of it is put down to rounding.</summary>
    private const double RelativeRounding = 1e-13;

    private readonly RateNetwork network;
    private readonly RateObjective objective;
    private readonly ChoiceProbabilities probabilities;

    // These three have an entry for each node, and are filled anew as the search goes on.
    private readonly double[] rates;
    private readonly double[] meanWeights;
    private readonly double[] longestWeights;

    private RateOptimizer(RateNetwork network, RateObjective objective, double[]? start)
    {
        this.network = network;
        this.objective = objective;
        probabilities = new ChoiceProbabilities(network, start ?? network.EvenSplit(), objective.Power);
        rates = new double[network.NodeCount];
        meanWeights = new double[network.NodeCount];
        longestWeights = new double[network.NodeCount];
    }

    /// <summary>
    /// Maximises Σ w(j) · ln q(j). With the segments' lengths as weights, the result is the fair profile, and its
    /// certificate is the largest scale factor S that any other profile of the network gives against it.
    /// </summary>
    /// <param name="network">The profiles to choose from.</param>
    /// <param name="weights">The weight of each segment.</param>
    /// <param name="start">The probabilities to start from, or null for an even split.</param>
    public static Optimum MaximizeLogs(RateNetwork network, double[] weights, double[]? start = null) =>
        new RateOptimizer(network, RateObjective.SumOfLogs(weights), start).Search();

    /// <summary>Minimises Σ w(j)/q(j). The parameters are those of <see cref="MaximizeLogs"/>.</summary>
    public static Optimum MinimizeReciprocals(RateNetwork network, double[] weights, double[]? start = null) =>
        new RateOptimizer(network, RateObjective.NegatedSumOfReciprocals(weights), start).Search();

    private Optimum Search()
    {
        double[] bestProbabilities = [.. probabilities.Current];
        var bestCertificate = double.PositiveInfinity;
        var previousValue = double.NegativeInfinity;
        for (var step = 0; step < MostSteps; step++)
        {
            WeighByGradient();
            if (step % StepsPerCertificate == 0)
            {
                var certificate = ComputeCertificate();
                if (certificate < bestCertificate)
                {
                    probabilities.Current.CopyTo(bestProbabilities, 0);
                    bestCertificate = certificate;
                }

                if (ShouldStop(step, bestCertificate))
                {
                    break;
                }
            }

            // If the objective has fallen, momentum has carried the search too far.
            var value = ObjectiveValue();
            if (value < previousValue - (RelativeRounding * Math.Abs(value)))
            {
                probabilities.DropMomentum();
            }

            previousValue = value;
            probabilities.Step(meanWeights);
        }

        return new Optimum(bestProbabilities, network.Rates(bestProbabilities), bestCertificate);
    }

    /// <summary>Finds the current rates, and each node's mean weight with the gradient at those rates.</summary>
    private void WeighByGradient()
    {
        network.Rates(probabilities.Current, reuse: rates);
        for (var segment = 0; segment < network.SegmentCount; segment++)
        {
            meanWeights[segment] = objective.Derivative(segment, rates[segment]);
        }

        network.FillMeans(meanWeights, probabilities.Current);
    }

    /// <summary>The objective at the current rates, over the segments that have both a weight and a rate.</summary>
    private double ObjectiveValue()
    {
        var value = 0.0;
        for (var segment = 0; segment < network.SegmentCount; segment++)
        {
            var derivative = meanWeights[segment];
            if (derivative != 0)
            {
                value += objective.Term(segment, rates[segment]);
            }
        }

        return value;
    }

    private double ComputeCertificate()
    {
        var meanPath = meanWeights[network.Root];
        if (meanPath > 0)
        {
            Array.Copy(meanWeights, longestWeights, network.SegmentCount);
            network.FillLongest(longestWeights);
            return longestWeights[network.Root] / meanPath;
        }

        // Nothing that runs has any weight, so there is nothing to improve.
        return 1;
    }

    private bool ShouldStop(int step, double certificate)
    {
        var work = (double)step * network.LinkCount;
        return certificate <= GoodEnoughCertificate(work) || work > MostWork;
    }

    private static double GoodEnoughCertificate(double work) =>
        work switch
        {
            < MostWorkForExact => ExactCertificate,
            < MostWorkForClose => CloseCertificate,
            _ => LoosestCertificate,
        };
}
