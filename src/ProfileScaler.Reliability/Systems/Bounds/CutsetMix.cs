using MathNet.Numerics;
using ProfileScaler.Reliability.Numerics;

namespace ProfileScaler.Reliability.Systems.Bounds;

/// <summary>
/// A system's probability of failure, shared among cutsets. Component i then fails with probability q_i, the sum over its
/// cutsets, and the surprise of passing all tests is −ln Π (1 − q_i)^n_i.
/// </summary>
internal sealed class CutsetMix(long[] tests, int[] firstCutset)
{
    private const int MostMovesAtOnce = 1000;
    private const int VisitsPerMove = 50;

    private readonly List<int[]> cutsets = [firstCutset];
    private readonly List<double> shares = [1];
    private readonly double[] failing = new double[tests.Length];
    private double total;

    /// <summary>The work done so far, in visits to a component.</summary>
    public long Steps { get; private set; }

    /// <summary>Keeps the shares, and makes the total probability as large as the surprise allows.</summary>
    public double GrowTo(double allowedSurprise)
    {
        var exposure = new double[tests.Length];
        var sum = shares.Sum();
        foreach (var (index, cutset) in cutsets.Index())
        {
            shares[index] /= sum;
            Array.ForEach(cutset, component => exposure[component] += shares[index]);
        }

        int[] exposed =
        [
            .. Enumerable.Range(0, tests.Length).Where(component => exposure[component] > 0 && tests[component] > 0),
        ];
        double Surprise(double probability) =>
            exposed.Sum(component =>
                -tests[component] * SpecialFunctions.Log1p(-Math.Min(1, probability * exposure[component]))
            );
        total = Math.BitDecrement(Search.LeastProbability(probability => !(Surprise(probability) <= allowedSurprise)));
        Array.Clear(failing);
        Array.ForEach(exposed, component => failing[component] = total * Math.Min(1, exposure[component]));
        return total;
    }

    /// <summary>The surprise's gradient, w_i = n_i/(1 − q_i).</summary>
    public double[] Weights() => [.. Enumerable.Range(0, tests.Length).Select(Weight)];

    /// <summary>w·q less the surprise: Σ n_i (q_i/(1 − q_i) + ln(1 − q_i)).</summary>
    public double TangentOffset() =>
        failing.Select((q, component) => tests[component] * ((q / (1 - q)) + SpecialFunctions.Log1p(-q))).Sum();

    /// <summary>Adds a cutset, then moves probability from heavy cutsets to light ones until their weights agree to a relative tolerance.</summary>
    public void Balance(int[] added, double tolerance)
    {
        if (!cutsets.Exists(cutset => cutset.SequenceEqual(added)))
        {
            cutsets.Add(added);
            shares.Add(0);
        }

        for (var move = 0; move < MostMovesAtOnce; move++)
        {
            var (heavy, light) = Extremes();
            if (heavy.Weight - light.Weight <= tolerance * light.Weight)
            {
                return;
            }

            Move(heavy.Index, light.Index);
        }
    }

    private double Weight(int component) => tests[component] / (1 - failing[component]);

    private ((int Index, double Weight) Heaviest, (int Index, double Weight) Lightest) Extremes()
    {
        (int Index, double Weight) heaviest = (0, 0),
            lightest = (0, double.PositiveInfinity);
        for (var index = 0; index < cutsets.Count; index++)
        {
            var weight = 0.0;
            foreach (var component in cutsets[index])
            {
                weight += Weight(component);
            }

            heaviest = shares[index] > 0 && weight > heaviest.Weight ? (index, weight) : heaviest;
            lightest = weight < lightest.Weight ? (index, weight) : lightest;
            Steps += cutsets[index].Length;
        }

        return (heaviest, lightest);
    }

    /// <summary>One Newton step towards equal weights, shortened where it would overshoot.</summary>
    private void Move(int from, int to)
    {
        int[] Only(int one, int other) =>
            [.. cutsets[one].Except(cutsets[other]).Where(component => tests[component] > 0)];
        var (losing, gaining) = (Only(from, to), Only(to, from));
        double Excess(double moved) =>
            losing.Sum(i => tests[i] / (1 - failing[i] + moved))
            - gaining.Sum(i => tests[i] / (1 - failing[i] - moved));

        var excess = Math.Max(0, Excess(0));
        var curvature = losing.Concat(gaining).Sum(i => Weight(i) / (1 - failing[i]));
        var headroom = gaining.Select(i => 1 - failing[i]).DefaultIfEmpty(1).Min() / 2;
        var share = Math.Min(shares[from], Math.Min(excess / curvature, headroom) / total);
        while (share > 0 && Excess(share * total) < -excess / 2)
        {
            share /= 2;
        }

        shares[from] -= share;
        shares[to] += share;
        Array.ForEach(losing, i => failing[i] -= share * total);
        Array.ForEach(gaining, i => failing[i] += share * total);
        Steps += VisitsPerMove * (cutsets[from].Length + cutsets[to].Length);
    }
}
