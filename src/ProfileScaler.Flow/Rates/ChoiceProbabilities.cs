namespace ProfileScaler.Flow.Rates;

/// <summary>
/// The probabilities of a network's alternatives, as <see cref="RateOptimizer"/> improves them step by step.
/// </summary>
/// <remarks>
/// A plain step multiplies each alternative's probability by (its weight / the mean weight of its choice)^(1/p), and
/// scales each choice back to a sum of 1. That alone converges slowly, so Nesterov's momentum is added: the step goes
/// on past its plain result, by a share of the distance from the previous plain result. The work is done on logarithms,
/// where multiplying is adding.
/// <para>
/// The exponent is 1/p because a segment's weight here is the objective's derivative, which varies as 1/rate^p. For a
/// lone choice whose alternatives share no code, one plain step then makes their weights equal, which is the optimum.
/// </para>
/// </remarks>
internal sealed class ChoiceProbabilities
{
    /// <summary>After k steps, the share that momentum adds is k/(k + this), which grows from 0 towards 1.</summary>
    private const double MomentumDelay = 3;

    // No probability falls to 0, from which multiplying could not raise it if its alternative became the best.
    private static readonly double LowestLog = Math.Log(1e-14);

    private readonly RateNetwork network;
    private readonly int power;
    private readonly int[] choices;

    /// <summary>For each of <see cref="choices"/>, the steps since its momentum was last dropped.</summary>
    private readonly int[] stepsWithMomentum;

    /// <summary>For each alternative, the logarithm of its current probability.</summary>
    private readonly double[] allLogs;

    /// <summary>For each alternative, the logarithm that the last step gave before momentum was added.</summary>
    private readonly double[] allPlainLogs;

    /// <param name="network">The network.</param>
    /// <param name="start">The probability of each alternative before the first step.</param>
    /// <param name="power">The p of the step, which is the objective's <see cref="RateObjective.Power"/>.</param>
    public ChoiceProbabilities(RateNetwork network, double[] start, int power)
    {
        this.network = network;
        this.power = power;
        choices = [.. network.Choices];
        stepsWithMomentum = new int[choices.Length];
        Current = [.. start];
        allLogs = Array.ConvertAll(start, probability => AtLeastLowest(Math.Log(probability)));
        allPlainLogs = [.. allLogs];
    }

    /// <summary>The probability of each alternative. Each step changes this array in place.</summary>
    public double[] Current { get; }

    /// <summary>Makes the next step a plain one at every choice.</summary>
    public void DropMomentum() => Array.Clear(stepsWithMomentum);

    /// <summary>Moves every choice towards its heavier alternatives.</summary>
    /// <param name="meanWeights">Each node's mean weight under the current probabilities.</param>
    public void Step(double[] meanWeights)
    {
        for (var index = 0; index < choices.Length; index++)
        {
            var choice = choices[index];
            if (meanWeights[choice] <= 0)
            {
                // No alternative has any weight, so none is better than another.
                continue;
            }

            var steps = stepsWithMomentum[index];
            var momentum = steps / (steps + MomentumDelay);
            var agreement = MoveLogs(choice, meanWeights, momentum);
            stepsWithMomentum[index] = agreement < 0 ? 0 : steps + 1;
            Normalize(choice);
        }
    }

    private static double AtLeastLowest(double log) => Math.Max(LowestLog, log);

    /// <summary>Takes one step at one choice, on the logarithms alone.</summary>
    /// <returns>
    /// How well the plain step agrees with the direction in which the choice is moving. It is negative if they are
    /// opposed, which means that the momentum has overshot.
    /// </returns>
    private double MoveLogs(int choice, double[] meanWeights, double momentum)
    {
        var targets = network.TargetsOf(choice);
        var times = network.TimesOf(choice);
        var probabilities = network.AlternativesOf(choice, Current);
        var logs = network.AlternativesOf(choice, allLogs);
        var plainLogs = network.AlternativesOf(choice, allPlainLogs);

        var agreement = 0.0;
        for (var alternative = 0; alternative < logs.Length; alternative++)
        {
            var weight = times[alternative] * meanWeights[targets[alternative]];
            var plainStep = AtLeastLowest(Math.Log(weight / meanWeights[choice])) / power;
            var plainLog = logs[alternative] + plainStep;
            var movement = plainLog - plainLogs[alternative];

            agreement += probabilities[alternative] * plainStep * movement;
            logs[alternative] = plainLog + (momentum * movement);
            plainLogs[alternative] = plainLog;
        }

        return agreement;
    }

    /// <summary>Turns a choice's logarithms into probabilities that sum to 1, and shifts them to match.</summary>
    private void Normalize(int choice)
    {
        var probabilities = network.AlternativesOf(choice, Current);
        var logs = network.AlternativesOf(choice, allLogs);
        var plainLogs = network.AlternativesOf(choice, allPlainLogs);

        // The highest logarithm is taken from each, so that no exponential overflows.
        var highest = double.NegativeInfinity;
        foreach (var log in logs)
        {
            highest = Math.Max(highest, log);
        }

        var total = 0.0;
        for (var alternative = 0; alternative < logs.Length; alternative++)
        {
            probabilities[alternative] = Math.Exp(AtLeastLowest(logs[alternative] - highest));
            total += probabilities[alternative];
        }

        var shift = highest + Math.Log(total);
        for (var alternative = 0; alternative < logs.Length; alternative++)
        {
            probabilities[alternative] /= total;
            logs[alternative] = AtLeastLowest(logs[alternative] - shift);
            plainLogs[alternative] = AtLeastLowest(plainLogs[alternative] - shift);
        }
    }
}
