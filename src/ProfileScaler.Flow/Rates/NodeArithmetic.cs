namespace ProfileScaler.Flow.Rates;

/// <summary>
/// The sums over the links of one node of a <see cref="RateNetwork"/>. Link i leads to node <c>targets[i]</c> and runs
/// it <c>times[i]</c> times. At a choice, it is taken with the probability <c>probabilities[i]</c>. The arrays
/// <c>rates</c> and <c>weights</c> have an entry for every node of the network. All the numbers are finite, since an
/// unknown limit is taken at its mean.
/// </summary>
/// <remarks>The optimiser spends nearly all its time here, so these are plain loops that allocate nothing.</remarks>
internal static class NodeArithmetic
{
    /// <summary>Adds to each target's rate the runs that an "all of" node with the given rate causes.</summary>
    public static void PassRateToAll(double rate, ReadOnlySpan<int> targets, ReadOnlySpan<double> times, double[] rates)
    {
        for (var link = 0; link < targets.Length; link++)
        {
            rates[targets[link]] += rate * times[link];
        }
    }

    /// <summary>Adds to each target's rate the runs that a choice with the given rate causes.</summary>
    public static void ShareRate(
        double rate,
        ReadOnlySpan<int> targets,
        ReadOnlySpan<double> times,
        ReadOnlySpan<double> probabilities,
        double[] rates
    )
    {
        for (var link = 0; link < targets.Length; link++)
        {
            rates[targets[link]] += rate * times[link] * probabilities[link];
        }
    }

    /// <summary>The weight of an "all of" node.</summary>
    public static double TotalWeight(ReadOnlySpan<int> targets, ReadOnlySpan<double> times, double[] weights)
    {
        var total = 0.0;
        for (var link = 0; link < targets.Length; link++)
        {
            total += times[link] * weights[targets[link]];
        }

        return total;
    }

    /// <summary>The weight of a choice that takes its heaviest alternative.</summary>
    public static double GreatestWeight(ReadOnlySpan<int> targets, ReadOnlySpan<double> times, double[] weights)
    {
        var greatest = 0.0;
        for (var link = 0; link < targets.Length; link++)
        {
            greatest = Math.Max(greatest, times[link] * weights[targets[link]]);
        }

        return greatest;
    }

    /// <summary>The mean weight of a choice that takes its alternatives with the given probabilities.</summary>
    public static double MeanWeight(
        ReadOnlySpan<int> targets,
        ReadOnlySpan<double> times,
        ReadOnlySpan<double> probabilities,
        double[] weights
    )
    {
        var mean = 0.0;
        for (var link = 0; link < targets.Length; link++)
        {
            mean += times[link] * weights[targets[link]] * probabilities[link];
        }

        return mean;
    }
}
