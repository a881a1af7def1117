using ProfileScaler.Flow.Rates;

namespace ProfileScaler.Scaling.Recommending;

/// <summary>Solves a <see cref="MixProblem"/> as if runs could be split into fractions.</summary>
/// <remarks>
/// It restates the problem as a network for <see cref="RateOptimizer"/>. The network's root runs the tests so far, and
/// one choice. Each alternative of that choice spends the whole budget on one candidate. So an alternative's
/// probability is that candidate's share of the budget, and a segment's rate in the network is its total executions.
/// </remarks>
internal static class BudgetShares
{
    /// <summary>The optimiser never lets a share reach 0, so one below this means none.</summary>
    private const double NegligibleShare = 1e-12;

    /// <summary>Each candidate's best share of a budget. The shares add up to 1.</summary>
    /// <param name="problem">The candidates, and what to aim at.</param>
    /// <param name="budget">What may be spent.</param>
    /// <param name="costs">What one run of each candidate takes of it.</param>
    public static double[] Best(MixProblem problem, double budget, double[] costs)
    {
        if (problem.Candidates.Count == 1)
        {
            return [1];
        }

        var network = BuildNetwork(problem, budget, costs);
        double[] weights = [.. Enumerable.Range(0, problem.Lengths.Length).Select(problem.Weight)];
        var optimum = problem.FieldRates is null
            ? RateOptimizer.MaximizeLogs(network, weights)
            : RateOptimizer.MinimizeReciprocals(network, weights);

        var shares = Array.ConvertAll(optimum.Probabilities, share => share < NegligibleShare ? 0 : share);
        var total = shares.Sum();
        return Array.ConvertAll(shares, share => share / total);
    }

    private static RateNetwork BuildNetwork(MixProblem problem, double budget, double[] costs)
    {
        var network = new RateNetwork(problem.Lengths.Length);
        var alternatives = new List<Link>();
        foreach (var (candidate, cost) in problem.Candidates.Zip(costs))
        {
            var oneRun = network.AllOf(LinksToSegments(candidate));
            var runsInWholeBudget = budget / cost;
            alternatives.Add(new Link(oneRun, runsInWholeBudget));
        }

        var choice = network.OneOf(alternatives);

        // The node that is added last is the root.
        network.AllOf(LinksToTestsSoFar(problem).Append(new Link(choice)));
        return network;
    }

    private static IEnumerable<Link> LinksToSegments(Candidate candidate) =>
        candidate.Segments.Zip(candidate.Trials, (segment, executions) => new Link(segment, executions));

    private static IEnumerable<Link> LinksToTestsSoFar(MixProblem problem)
    {
        for (var segment = 0; segment < problem.Lengths.Length; segment++)
        {
            // A segment that no candidate runs is left out, since no choice can change its term of the objective.
            if (problem.DemandsSoFar > 0 && problem.Reached[segment])
            {
                yield return new Link(segment, problem.EffectiveExecutionsSoFar(segment));
            }
        }
    }
}
