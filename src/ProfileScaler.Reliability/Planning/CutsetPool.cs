using ProfileScaler.Reliability.Systems;

namespace ProfileScaler.Reliability.Planning;

/// <summary>
/// The few minimal cutsets that have limited some plan so far. A system may have billions, so only these become
/// constraints of the linear and integer programs, and more are added whenever a solution leaves them short of tests.
/// </summary>
internal sealed class CutsetPool(SystemStructure structure, CutsetSearch search)
{
    private const int MostCutsetsAtOnce = 200;

    // A greedy guess is tried before each exact search, and more often where that search needs the slow solver.
    private const int GuessesBeforeDiagram = 2;
    private const int GuessesBeforeSolver = 30;

    /// <summary>A cutset within this share of the level is short of it by rounding alone.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>The share of the level that is added to every weight to break ties.</summary>
    private const double TieBreakShare = 1e-13;

    private readonly GreedyCutsets greedy = new(structure.Components.Length, structure.Gates);
    private readonly List<int[]> cutsets = [];
    private readonly HashSet<string> keysOfCutsets = [];

    // The seed is fixed, so that one model always gives one plan.
    private readonly Random random = new(Seed: 1);

    /// <summary>The cutsets in the order of their arrival, which is also that of a program's constraints.</summary>
    public IReadOnlyList<int[]> Cutsets => cutsets;

    /// <summary>Adds a cutset, whose components are in ascending order, unless the pool has it already.</summary>
    public void Add(int[] cutset)
    {
        var isNew = keysOfCutsets.Add(string.Join(',', cutset));
        if (isNew)
        {
            cutsets.Add(cutset);
        }
    }

    /// <summary>
    /// Adds some of the cutsets that weigh less than a level, and says whether any was new.
    /// If none was, no cutset outside the pool is short of the level, to within rounding.
    /// </summary>
    public bool AddShortOf(double level, double[] weights)
    {
        var countBefore = cutsets.Count;
        var shortBelow = level * (1 - Tolerance);
        double[] raisedWeights = [.. weights];
        for (var found = 0; found < MostCutsetsAtOnce; found++)
        {
            var cutset = GuessLighterThan(shortBelow, raisedWeights);
            if (cutset is null)
            {
                // The solver is slow, so it is used only while there is nothing new to return.
                if (search.NeedsSolver && cutsets.Count > countBefore)
                {
                    break;
                }

                cutset = SearchExactly(level, raisedWeights);
            }

            var weight = WeightOf(cutset, raisedWeights);
            if (weight >= shortBelow)
            {
                break;
            }

            Add(cutset);

            // Making up this cutset's shortfall leads the next search on to other parts of the tree.
            var shortfallPerMember = (level - weight) / cutset.Length;
            foreach (var component in cutset)
            {
                raisedWeights[component] += shortfallPerMember;
            }
        }

        return cutsets.Count > countBefore;
    }

    private static double WeightOf(int[] cutset, double[] weights) => cutset.Sum(component => weights[component]);

    private int[] SearchExactly(double level, double[] weights)
    {
        if (search.NeedsSolver)
        {
            return search.Lightest(weights);
        }

        var tieBroken = Perturb(weights, level, addsNoise: false);
        return search.Lightest(tieBroken);
    }

    /// <summary>A minimal cutset that weighs less than a limit, or null if the greedy search finds none.</summary>
    private int[]? GuessLighterThan(double limit, double[] weights)
    {
        var guesses = search.NeedsSolver ? GuessesBeforeSolver : GuessesBeforeDiagram;
        for (var guess = 0; guess < guesses; guess++)
        {
            var perturbed = Perturb(weights, limit, addsNoise: guess > 0);
            var someCutset = greedy.Find(perturbed);
            int[] cutset = [.. greedy.Minimize(someCutset, weights).Order()];
            if (WeightOf(cutset, weights) < limit)
            {
                return cutset;
            }
        }

        return null;
    }

    /// <summary>
    /// Adds a tiny random amount to every weight. Among equally light cutsets that favours the small ones, which make
    /// stronger constraints. Noise also shrinks each weight by a random factor, so that a guess can differ from the
    /// one before.
    /// </summary>
    private double[] Perturb(double[] weights, double level, bool addsNoise)
    {
        var perturbed = new double[weights.Length];
        for (var component = 0; component < weights.Length; component++)
        {
            var tieBreakDraw = random.NextDouble();
            var noiseDraw = random.NextDouble();
            var tieBreak = level * TieBreakShare * (1 + tieBreakDraw);
            var noiseFactor = addsNoise ? 1 - noiseDraw : 1;
            perturbed[component] = (weights[component] + tieBreak) * noiseFactor;
        }

        return perturbed;
    }
}
