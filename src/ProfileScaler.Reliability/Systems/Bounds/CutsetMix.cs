using MathNet.Numerics;
using ProfileScaler.Reliability.Numerics;

namespace ProfileScaler.Reliability.Systems.Bounds;

/// <summary>
/// One way in which a system might fail: a total probability of failure, shared among some of its cutsets.
/// <see cref="ExactBound"/> adjusts it towards the largest total that the tests allow.
/// </summary>
/// <remarks>
/// A component with n tests fails with probability q, the sum over the cutsets that contain it. The "surprise" is
/// −ln Π (1 − q)^n, which grows as passing all tests becomes less likely. A component's "weight" is the slope of the
/// surprise in its q, and a cutset's weight is the sum over its members. Moving probability from a heavy cutset to a
/// light one lowers the surprise, and so makes room for a larger total.
/// </remarks>
/// <param name="tests">n for each component.</param>
/// <param name="firstCutset">The cutset that has all the probability at the start.</param>
internal sealed class CutsetMix(long[] tests, int[] firstCutset)
{
    private const int MostMovesAtOnce = 1000;

    /// <summary>What a move adds to <see cref="Steps"/> for each member of its two cutsets.</summary>
    private const int StepsPerMovedMember = 50;

    private readonly List<int[]> cutsets = [firstCutset];

    /// <summary>Each cutset's share of the total.</summary>
    private readonly List<double> shares = [1];

    /// <summary>q for each component. It stays 0 for one with no tests, which adds nothing to the surprise.</summary>
    private readonly double[] failureProbabilities = new double[tests.Length];

    private double total;

    /// <summary>The work done so far, in visits to a component.</summary>
    public long Steps { get; private set; }

    /// <summary>Keeps the shares, makes the total as large as the surprise allows, and returns that total.</summary>
    public double GrowTo(double allowedSurprise)
    {
        NormalizeShares();
        var shareOf = SharesOfComponents();
        var components = Enumerable.Range(0, tests.Length);
        int[] involved = [.. components.Where(component => shareOf[component] > 0 && tests[component] > 0)];

        bool IsTooSurprising(double trialTotal)
        {
            var surprise = 0.0;
            foreach (var component in involved)
            {
                var q = Math.Min(1, trialTotal * shareOf[component]);
                surprise += -tests[component] * SpecialFunctions.Log1p(-q);
            }

            return double.IsNaN(surprise) || surprise > allowedSurprise;
        }

        // The largest total that is allowed is the double just below the least that is not.
        var leastTooSurprising = Bisection.LeastProbability(IsTooSurprising);
        total = Math.BitDecrement(leastTooSurprising);

        Array.Clear(failureProbabilities);
        foreach (var component in involved)
        {
            failureProbabilities[component] = total * Math.Min(1, shareOf[component]);
        }

        return total;
    }

    /// <summary>The weight of each component, w = n/(1 − q).</summary>
    public double[] Weights() => [.. Enumerable.Range(0, tests.Length).Select(WeightOfComponent)];

    /// <summary>Σ w·q less the surprise, which is Σ n · (q/(1 − q) + ln(1 − q)).</summary>
    public double TangentOffset()
    {
        var offset = 0.0;
        for (var component = 0; component < tests.Length; component++)
        {
            var q = failureProbabilities[component];
            offset += tests[component] * ((q / (1 - q)) + SpecialFunctions.Log1p(-q));
        }

        return offset;
    }

    /// <summary>Adds a cutset with no share as yet, unless the mix has it already.</summary>
    public void Include(int[] cutset)
    {
        if (!cutsets.Exists(known => known.SequenceEqual(cutset)))
        {
            cutsets.Add(cutset);
            shares.Add(0);
        }
    }

    /// <summary>Moves probability from heavy cutsets to light ones, until their weights nearly agree.</summary>
    public void Balance(double relativeTolerance)
    {
        for (var move = 0; move < MostMovesAtOnce; move++)
        {
            var (heaviest, lightest) = WeighCutsets();
            if (heaviest.Weight - lightest.Weight <= relativeTolerance * lightest.Weight)
            {
                return;
            }

            MoveShare(from: heaviest.Index, to: lightest.Index);
        }
    }

    /// <summary>Makes the shares sum to 1 again, since rounding in the moves lets them drift.</summary>
    private void NormalizeShares()
    {
        var sum = shares.Sum();
        for (var index = 0; index < shares.Count; index++)
        {
            shares[index] /= sum;
        }
    }

    /// <summary>For each component, the shares of all the cutsets that contain it.</summary>
    private double[] SharesOfComponents()
    {
        var shareOf = new double[tests.Length];
        for (var index = 0; index < cutsets.Count; index++)
        {
            foreach (var component in cutsets[index])
            {
                shareOf[component] += shares[index];
            }
        }

        return shareOf;
    }

    private double SuccessProbability(int component) => 1 - failureProbabilities[component];

    private double WeightOfComponent(int component) => tests[component] / SuccessProbability(component);

    /// <summary>Finds the heaviest cutset that has a share to give, and the lightest of all.</summary>
    private (WeighedCutset Heaviest, WeighedCutset Lightest) WeighCutsets()
    {
        var heaviest = new WeighedCutset(Index: 0, Weight: 0);
        var lightest = new WeighedCutset(Index: 0, Weight: double.PositiveInfinity);
        for (var index = 0; index < cutsets.Count; index++)
        {
            var weight = 0.0;
            foreach (var component in cutsets[index])
            {
                weight += WeightOfComponent(component);
            }

            if (shares[index] > 0 && weight > heaviest.Weight)
            {
                heaviest = new WeighedCutset(index, weight);
            }

            if (weight < lightest.Weight)
            {
                lightest = new WeighedCutset(index, weight);
            }

            Steps += cutsets[index].Length;
        }

        return (heaviest, lightest);
    }

    /// <summary>Moves part of one cutset's share to another, to bring their weights closer.</summary>
    private void MoveShare(int from, int to)
    {
        // A component that is in both cutsets keeps its q.
        var losing = TestedMembers(of: from, notIn: to);
        var gaining = TestedMembers(of: to, notIn: from);
        var share = ShareToMove(losing, gaining, available: shares[from]);

        shares[from] -= share;
        shares[to] += share;
        foreach (var component in losing)
        {
            failureProbabilities[component] -= share * total;
        }

        foreach (var component in gaining)
        {
            failureProbabilities[component] += share * total;
        }

        Steps += StepsPerMovedMember * (cutsets[from].Length + cutsets[to].Length);
    }

    private int[] TestedMembers(int of, int notIn) =>
        [.. cutsets[of].Except(cutsets[notIn]).Where(component => tests[component] > 0)];

    /// <summary>One step of Newton's method towards equal weights, shortened where it would overshoot.</summary>
    private double ShareToMove(int[] losing, int[] gaining, double available)
    {
        double WeightGapAfter(double moved)
        {
            var losingWeight = losing.Sum(component => tests[component] / (SuccessProbability(component) + moved));
            var gainingWeight = gaining.Sum(component => tests[component] / (SuccessProbability(component) - moved));
            return losingWeight - gainingWeight;
        }

        var gap = Math.Max(0, WeightGapAfter(0));
        var changing = losing.Concat(gaining);
        var slopeOfGap = changing.Sum(component => WeightOfComponent(component) / SuccessProbability(component));
        var newtonStep = gap / slopeOfGap;

        // A weight is infinite at q = 1, so no q may go more than halfway there.
        var longestStep = gaining.Select(SuccessProbability).DefaultIfEmpty(1).Min() / 2;
        var share = Math.Min(available, Math.Min(newtonStep, longestStep) / total);

        // A step overshoots if it opens a gap the other way of more than half the present one.
        while (share > 0 && WeightGapAfter(share * total) < -gap / 2)
        {
            share /= 2;
        }

        return share;
    }

    /// <summary>A cutset of the mix, by its index, with its weight.</summary>
    private readonly record struct WeighedCutset(int Index, double Weight);
}
