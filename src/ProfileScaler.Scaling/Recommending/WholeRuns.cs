namespace ProfileScaler.Scaling.Recommending;

/// <summary>Turns the best shares of a budget into whole runs: rounds down, spends the rest greedily, then trades runs while that helps.</summary>
internal sealed class WholeRuns
{
    private const double MostTradingWork = 3e7;

    // When runs are very cheap, what is left of the budget goes in about this many steps.
    private const int Instalments = 16;

    private readonly MixProblem problem;
    private readonly double[] costs,
        runs,
        executions;
    private double unspent;

    private WholeRuns(MixProblem problem, double budget, double[] costs)
    {
        (this.problem, this.costs) = (problem, costs);
        runs = [.. problem.Shares(budget, costs).Zip(costs, (share, cost) => Math.Floor(share * budget / cost))];
        executions = problem.ExecutionsAfter(runs);
        unspent = budget - runs.Zip(costs, (times, cost) => times * cost).Sum();
    }

    public static double[] Plan(MixProblem problem, double budget, double[] costs)
    {
        var plan = new WholeRuns(problem, budget, costs);
        plan.SpendTheRest();
        plan.Trade();
        return plan.runs;
    }

    // A run gains no more later than it does now, so a candidate need be looked at again only when it comes to the front.
    private void SpendTheRest()
    {
        var queue = new PriorityQueue<int, double>(
            costs.Select((cost, candidate) => (candidate, -Gain(candidate, 1) / cost))
        );
        while (queue.TryDequeue(out var candidate, out _))
        {
            if (costs[candidate] > unspent || Gain(candidate, 1) / costs[candidate] is not (> 0 and var gain))
            {
                continue;
            }

            if (!queue.TryPeek(out _, out var next) || gain >= -next)
            {
                Add(candidate, Math.Max(1, Math.Floor(unspent / costs[candidate] / Instalments / costs.Length)));
            }

            queue.Enqueue(candidate, -gain);
        }
    }

    private void Trade()
    {
        var sweep = problem.Candidates.Sum(candidate => candidate.Segments.Length + 1.0);
        var work = 0.0;
        for (var improved = true; improved; )
        {
            improved = false;
            for (var given = 0; given < runs.Length; given++)
            {
                if (runs[given] > 0 && (work += sweep) <= MostTradingWork)
                {
                    var loss = -Gain(given, -1);
                    Add(given, -1);
                    var taken = Enumerable
                        .Range(0, runs.Length)
                        .Where(other => other == given || costs[other] <= unspent)
                        .MaxBy(other => Gain(other, 1));
                    var isBetter = Gain(taken, 1) > loss * (1 + 1e-9);
                    Add(isBetter ? taken : given, 1);
                    improved |= isBetter && taken != given;
                }
            }
        }
    }

    private double Gain(int candidate, double times)
    {
        var (_, segments, perRun, _, _) = problem.Candidates[candidate];
        var gain = 0.0;
        for (var index = 0; index < segments.Length; index++)
        {
            gain += problem.Gain(
                segments[index],
                executions[segments[index]],
                executions[segments[index]] + (times * perRun[index])
            );
        }

        return gain;
    }

    private void Add(int candidate, double times)
    {
        runs[candidate] += times;
        unspent -= times * costs[candidate];
        MixProblem.Add(executions, problem.Candidates[candidate], times);
    }
}
