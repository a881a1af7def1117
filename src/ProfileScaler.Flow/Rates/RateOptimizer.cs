namespace ProfileScaler.Flow.Rates;

/// <summary>The best choices found in a network.</summary>
/// <param name="Probabilities">For each alternative.</param>
/// <param name="Rates">For each node.</param>
/// <param name="Certificate">The longest path under the objective's gradient, over the mean one. It is 1 at the optimum, and never less.</param>
internal sealed record Optimum(double[] Probabilities, double[] Rates, double Certificate);

/// <summary>
/// Finds the profile of a network that maximises Σ w(j) · ln q(j), or minimises Σ w(j)/q(j). Each step multiplies a choice's
/// probabilities by how much better than the mean each alternative is, with Nesterov's momentum.
/// </summary>
internal sealed class RateOptimizer
{
    private const double Exact = 1 + 1e-9;
    private const double Close = 1 + 2e-4;
    private const double Promised = 1 + 1e-3;

    // Counted in links visited, so that the result does not depend on the machine.
    private const double WorkToPolish = 2e7;
    private const double WorkToClose = 1e9;
    private const double MostWork = 3e10;
    private const int MostSteps = 200_000;

    // An alternative is never given up for good, since it can become the best.
    private static readonly double LogFloor = Math.Log(1e-14);

    private readonly RateNetwork network;
    private readonly double[] weights;
    private readonly int power;
    private readonly int[] choices;
    private readonly double[] probabilities,
        logs,
        previous,
        rates,
        values;
    private readonly int[] ages;

    private RateOptimizer(RateNetwork network, double[] weights, int power, double[] start)
    {
        (this.network, this.weights, this.power) = (network, weights, power);
        choices = [.. Enumerable.Range(0, network.Count).Where(network.IsChoice)];
        probabilities = [.. start];
        logs = Array.ConvertAll(start, probability => Math.Max(LogFloor, Math.Log(probability)));
        previous = [.. logs];
        (rates, values, ages) = (new double[network.Count], new double[network.Count], new int[choices.Length]);
    }

    /// <summary>With lengths as weights, this is the fair profile, and its certificate is the largest S that any other profile gives.</summary>
    public static Optimum MaximizeLogs(RateNetwork network, double[] weights, double[]? start = null) =>
        new RateOptimizer(network, weights, 1, start ?? network.EvenSplit()).Run();

    public static Optimum MinimizeReciprocals(RateNetwork network, double[] weights, double[]? start = null) =>
        new RateOptimizer(network, weights, 2, start ?? network.EvenSplit()).Run();

    private Optimum Run()
    {
        var best = new Optimum([.. probabilities], [], double.PositiveInfinity);
        var longest = new double[network.Count];
        var lastObjective = double.NegativeInfinity;
        for (var step = 0; step < MostSteps; step++)
        {
            var objective = Gradient();
            network.Evaluate(values, probabilities);
            if (step % 4 == 0)
            {
                values.AsSpan(0, network.Segments).CopyTo(longest);
                var certificate =
                    values[network.Root] > 0 ? network.Evaluate(longest, null)[network.Root] / values[network.Root] : 1;
                if (certificate < best.Certificate)
                {
                    probabilities.CopyTo(best.Probabilities, 0);
                    best = best with { Certificate = certificate };
                }

                var work = (double)step * network.LinkCount;
                if (
                    best.Certificate
                        <= (
                            work < WorkToPolish ? Exact
                            : work < WorkToClose ? Close
                            : Promised
                        )
                    || work > MostWork
                )
                {
                    break;
                }
            }

            // Momentum that has made things worse is dropped.
            if (objective < lastObjective - (1e-13 * Math.Abs(objective)))
            {
                Array.Clear(ages);
            }

            lastObjective = objective;
            for (var choice = 0; choice < choices.Length; choice++)
            {
                Improve(choice);
            }
        }

        return best with
        {
            Rates = network.Rates(best.Probabilities),
        };
    }

    /// <summary>Puts the objective's gradient in the segments' values, and returns the objective.</summary>
    private double Gradient()
    {
        network.Rates(probabilities, rates);
        var objective = 0.0;
        for (var segment = 0; segment < network.Segments; segment++)
        {
            var (weight, rate) = (weights[segment], rates[segment]);
            values[segment] = weight > 0 && rate > 0 ? weight / (power == 1 ? rate : rate * rate) : 0;
            objective +=
                values[segment] == 0 ? 0
                : power == 1 ? weight * Math.Log(rate)
                : -weight / rate;
        }

        return objective;
    }

    private void Improve(int choice)
    {
        var node = choices[choice];
        var mean = values[node];
        if (mean <= 0)
        {
            return;
        }

        var (first, end, firstLink) = (
            network.AlternativesOf(node).Start.Value,
            network.AlternativesOf(node).End.Value,
            network.LinksOf(node).First
        );
        var momentum = ages[choice] / (ages[choice] + 3.0);
        double agreement = 0,
            highest = double.NegativeInfinity;
        for (var way = first; way < end; way++)
        {
            var (target, times, _) = network[firstLink + way - first];
            var gain = Math.Max(LogFloor, Math.Log(times * values[target] / mean)) / power;
            var stepped = logs[way] + gain;
            agreement += probabilities[way] * gain * (stepped - previous[way]);
            logs[way] = stepped + (momentum * (stepped - previous[way]));
            previous[way] = stepped;
            highest = Math.Max(highest, logs[way]);
        }

        ages[choice] = agreement < 0 ? 0 : ages[choice] + 1;
        Normalize(first, end, highest);
    }

    private void Normalize(int first, int end, double highest)
    {
        var total = 0.0;
        for (var way = first; way < end; way++)
        {
            total += probabilities[way] = Math.Exp(Math.Max(LogFloor, logs[way] - highest));
        }

        var shift = highest + Math.Log(total);
        for (var way = first; way < end; way++)
        {
            probabilities[way] /= total;
            logs[way] = Math.Max(LogFloor, logs[way] - shift);
            previous[way] = Math.Max(LogFloor, previous[way] - shift);
        }
    }
}
