namespace ProfileScaler.Flow.Rates;

/// <summary>The best profile that <see cref="RateOptimizer"/> found in a network.</summary>
/// <param name="Probabilities">The probability of each alternative of each choice.</param>
/// <param name="Rates">Each node's runs per demand under those probabilities.</param>
/// <param name="Certificate">
/// How near the profile is to the optimum. With the objective's gradient as the segments' weights, it is the weight of
/// the longest path divided by the mean weight of a path. It is 1 at the optimum, and never less.
/// </param>
internal sealed record Optimum(double[] Probabilities, double[] Rates, double Certificate);
