using ProfileScaler.Flow.Rates;

namespace ProfileScaler.Scaling.Recommending;

/// <summary>
/// The choice of runs m(k) on top of executions n(j). With a field profile it minimises Σ L(j) · q'(j)/(n(j) + Σ m(k) a(k, j)),
/// to which the rescaled bound is proportional. Without one it maximises Σ L(j) · ln(n(j) + Σ m(k) a(k, j)).
/// </summary>
/// <param name="Lengths">L(j), for the segments that have a length.</param>
/// <param name="Done">n(j).</param>
/// <param name="Demands">The T behind them, which is 0 if nothing has been tested.</param>
/// <param name="FieldRates">q'(j), if there is a field profile.</param>
/// <param name="Candidates">The candidates k.</param>
internal sealed record MixProblem(
    double[] Lengths,
    double[] Done,
    double Demands,
    double[]? FieldRates,
    List<Candidate> Candidates
)
{
    /// <summary>What a segment that no test ran counts as having run. Bishop (2002), eq. 12.</summary>
    public const double Unrun = 1 / Math.E;

    // A share this small is the optimiser's way of saying none.
    private const double Negligible = 1e-12;

    /// <summary>L.</summary>
    public required double Length { get; init; }

    /// <summary>Whether any candidate runs each segment.</summary>
    public bool[] Reached { get; } = Reach(Lengths.Length, Candidates);

    /// <summary>The shares of a budget that are best, if runs could be split.</summary>
    /// <param name="budget">The budget.</param>
    /// <param name="costs">What one run of each candidate takes of it.</param>
    public double[] Shares(double budget, double[] costs)
    {
        var network = new RateNetwork(Lengths.Length);
        int[] runs =
        [
            .. Candidates.Select(candidate =>
                network.AllOf(
                    candidate.Segments.Zip(candidate.Executions, (segment, executions) => new Link(segment, executions))
                )
            ),
        ];
        var choice = network.OneOf(runs.Zip(costs, (run, cost) => new Link(run, budget / cost)));
        network.AllOf(
            Done.Select((done, segment) => new Link(segment, Reached[segment] && Demands > 0 ? Start(done) : 0))
                .Append(new Link(choice))
        );

        double[] weights = [.. Lengths.Select((_, segment) => Weight(segment))];
        var optimum = FieldRates is null
            ? RateOptimizer.MaximizeLogs(network, weights)
            : RateOptimizer.MinimizeReciprocals(network, weights);
        double[] shares =
            Candidates.Count == 1
                ? [1]
                : Array.ConvertAll(optimum.Probabilities, share => share < Negligible ? 0 : share);
        var total = shares.Sum();
        return Array.ConvertAll(shares, share => share / total);
    }

    /// <summary>How much the objective improves if one segment goes from some executions to more, or to fewer.</summary>
    public double Gain(int segment, double from, double to) =>
        Weight(segment)
        * (
            FieldRates is null
                ? Math.Log(Counted(segment, to) / Counted(segment, from))
                : (1 / Counted(segment, from)) - (1 / Counted(segment, to))
        );

    public double[] ExecutionsAfter(IEnumerable<double> runs)
    {
        double[] executions = [.. Done];
        foreach (var (candidate, times) in Candidates.Zip(runs).Where(entry => entry.Second > 0))
        {
            Add(executions, candidate, times);
        }

        return executions;
    }

    public static void Add(double[] executions, Candidate candidate, double runs)
    {
        for (var index = 0; index < candidate.Segments.Length; index++)
        {
            executions[candidate.Segments[index]] += runs * candidate.Executions[index];
        }
    }

    public double DemandsAfter(IEnumerable<double> runs) =>
        Demands + Candidates.Zip(runs, (candidate, times) => candidate.Demands * times).Sum();

    /// <summary>The test rates q(j) after some runs.</summary>
    public double[] RatesAfter(IReadOnlyCollection<double> runs) =>
        DemandsAfter(runs) is var demands
            ? [.. ExecutionsAfter(runs).Select((executions, segment) => Counted(segment, executions) / demands)]
            : [];

    /// <summary>S against the field profile, or with none, against the worst candidate.</summary>
    public double ScaleFactor(double[] rates) =>
        FieldRates is null
            ? CandidateScales(rates).Max()
            : Lengths.Select((length, segment) => length * FieldRates[segment] / rates[segment]).Sum() / Length;

    /// <summary>S(a(k), q). Code that no candidate reaches stays out of L, so that it flatters nothing.</summary>
    public double[] CandidateScales(double[] rates)
    {
        var length = Lengths.Where((_, segment) => Reached[segment]).Sum();
        return
        [
            .. Candidates.Select(candidate =>
                candidate
                    .Segments.Zip(candidate.Executions, (segment, executions) =>
                        Lengths[segment] * executions / rates[segment]
                    )
                    .Sum()
                / candidate.Demands
                / length
            ),
        ];
    }

    private static double Start(double done) => done > 0 ? done : Unrun;

    // A fraction of an expected execution is no worse than none.
    private double Counted(int segment, double executions) =>
        Math.Max(executions, Math.Min(Unrun, Start(Done[segment])));

    private double Weight(int segment) => Lengths[segment] * (FieldRates?[segment] ?? 1);

    private static bool[] Reach(int segments, List<Candidate> candidates)
    {
        var reached = new bool[segments];
        candidates.ForEach(candidate => Array.ForEach(candidate.Segments, segment => reached[segment] = true));
        return reached;
    }
}
