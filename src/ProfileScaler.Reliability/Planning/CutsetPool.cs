using ProfileScaler.Reliability.Systems;

namespace ProfileScaler.Reliability.Planning;

/// <summary>The few minimal cutsets that have limited some plan so far. They are the rows of the linear and integer programs.</summary>
internal sealed class CutsetPool(SystemStructure structure, CutsetSearch search)
{
    private const int MostInRound = 200;
    private const int GreedyTries = 30;
    private const double Tolerance = 1e-9;

    private readonly GreedyCutsets greedy = new(structure.Components.Length, structure.Gates);
    private readonly HashSet<string> known = [];
    private readonly List<int[]> cutsets = [];

    // Seeded, so that one model always gives one plan.
    private readonly Random random = new(1);

    public IReadOnlyList<int[]> Cutsets => cutsets;

    public long LeastWeight(long[] weights)
    {
        var lightest = search.Lightest(weights);
        Add(lightest);
        return Weights.Of(lightest, weights);
    }

    /// <summary>Adds cutsets that weigh less than the level. If it adds none, there is none outside the pool, to within rounding.</summary>
    public bool AddShortOf(double level, double[] weights)
    {
        var before = cutsets.Count;
        double[] raised = [.. weights];
        var limit = level * (1 - Tolerance);
        for (var found = 0; found < MostInRound; found++)
        {
            var cutset = Guess(limit, raised)
                ?? (
                    search.NeedsSolver && cutsets.Count > before
                        ? null
                        : search.Lightest(search.NeedsSolver ? raised : Blurred(raised, level, 0))
                );
            if (cutset is null || Sum(cutset, raised) >= limit)
            {
                break;
            }

            Add(cutset);

            // Making up its shortfall leads the search on to other parts of the tree.
            var share = (level - Sum(cutset, raised)) / cutset.Length;
            Array.ForEach(cutset, component => raised[component] += share);
        }

        return cutsets.Count > before;
    }

    private static double Sum(int[] cutset, double[] weights) => cutset.Sum(component => weights[component]);

    private int[]? Guess(double limit, double[] weights) =>
        Enumerable
            .Range(0, search.NeedsSolver ? GreedyTries : 2)
            .Select(attempt =>
                greedy.Minimize(greedy.Find(Blurred(weights, limit, attempt == 0 ? 0 : 1)), weights).Order().ToArray()
            )
            .FirstOrDefault(cutset => Sum(cutset, weights) < limit);

    // A trace of weight on everything favours small cutsets, which make stronger rows. Noise lets the greedy search find what it would miss.
    private double[] Blurred(double[] weights, double level, double noise) =>
        Array.ConvertAll(weights, weight =>
            (weight + (level * 1e-13 * (1 + random.NextDouble()))) * (1 - (noise * random.NextDouble()))
        );

    private bool Add(int[] cutset)
    {
        var isNew = known.Add(string.Join(',', cutset));
        if (isNew)
        {
            cutsets.Add(cutset);
        }

        return isNew;
    }
}
