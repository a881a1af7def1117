namespace ProfileScaler.Scaling.Recommending;

/// <summary>Turns the best shares of a budget into whole runs of each candidate.</summary>
/// <remarks>
/// It rounds each share down, spends the rest of the budget greedily, and then trades single runs while that helps.
/// This heuristic is the project's own. It adds no run that the budget cannot pay for, but with a very small budget it
/// can miss the best plan by a little. A gain is an improvement in the objective of <see cref="MixProblem"/>, and a
/// candidate is named by its index in the problem's list.
/// </remarks>
internal sealed class WholeRuns
{
    /// <summary>Trading stops after looking at this many segments. Unlike a time, it is the same everywhere.</summary>
    private const double MostTradingWork = 3e7;

    /// <summary>A trade must gain this share more than it loses, so that rounding cannot keep it going.</summary>
    private const double LeastTradingProfit = 1e-9;

    /// <summary>
    /// When runs are very cheap, buying one at a time would take too long. So a candidate buys one part in this many of
    /// an equal share of what is left.
    /// </summary>
    private const int Instalments = 16;

    private readonly MixProblem problem;

    /// <summary>What one run of each candidate takes of the budget.</summary>
    private readonly double[] costs;

    /// <summary>The plan so far: a whole number of runs for each candidate.</summary>
    private readonly double[] runs;

    /// <summary>Each segment's executions in the tests so far and the plan together.</summary>
    private readonly double[] executions;

    private double unspent;

    /// <summary>Starts from the best shares, rounded down to whole runs.</summary>
    private WholeRuns(MixProblem problem, double budget, double[] costs)
    {
        this.problem = problem;
        this.costs = costs;

        var shares = BudgetShares.Best(problem, budget, costs);
        runs = [.. shares.Zip(costs, (share, cost) => Math.Floor(share * budget / cost))];
        executions = problem.ExecutionsAfter(runs);

        var spent = runs.Zip(costs, (times, cost) => times * cost).Sum();
        unspent = budget - spent;
    }

    /// <summary>The number of runs for each candidate.</summary>
    /// <param name="problem">The candidates, and what to aim at.</param>
    /// <param name="budget">What may be spent.</param>
    /// <param name="costs">What one run of each candidate takes of it.</param>
    public static double[] Plan(MixProblem problem, double budget, double[] costs)
    {
        var plan = new WholeRuns(problem, budget, costs);
        plan.SpendTheRest();
        plan.Trade();
        return plan.runs;
    }

    /// <summary>Keeps buying runs of the candidate that gains most for its cost, while any helps and fits.</summary>
    private void SpendTheRest()
    {
        // The queue gives its lowest priority first, so a priority is a gain negated. Gains only shrink as runs are
        // added, so a queued gain is never too low, and needs computing again only when it comes to the front.
        var candidates = Enumerable.Range(0, costs.Length);
        var queue = new PriorityQueue<int, double>(candidates.Select(each => (each, -GainPerCost(each))));
        while (queue.Count > 0)
        {
            // A candidate that no longer fits or no longer helps is not put back.
            var candidate = queue.Dequeue();
            if (costs[candidate] > unspent)
            {
                continue;
            }

            var gain = GainPerCost(candidate);
            var helps = gain > 0;
            if (!helps)
            {
                continue;
            }

            var hasRival = queue.TryPeek(out _, out var rivalPriority);
            var isStillBest = !hasRival || gain >= -rivalPriority;
            if (isStillBest)
            {
                AddRuns(candidate, RunsInInstalment(candidate));
            }

            queue.Enqueue(candidate, -gain);
        }
    }

    private double RunsInInstalment(int candidate)
    {
        var affordableRuns = unspent / costs[candidate];
        return Math.Max(1, Math.Floor(affordableRuns / Instalments / costs.Length));
    }

    /// <summary>Offers one run of each candidate in turn for trade, until a whole round changes nothing.</summary>
    private void Trade()
    {
        // An offer looks at every candidate, and at each of its segments.
        var workPerOffer = problem.Candidates.Sum(candidate => candidate.Segments.Length + 1.0);
        var work = 0.0;
        var improved = true;
        while (improved)
        {
            improved = false;
            for (var candidate = 0; candidate < runs.Length; candidate++)
            {
                var hasRunToOffer = runs[candidate] > 0;
                if (!hasRunToOffer)
                {
                    continue;
                }

                work += workPerOffer;
                if (work > MostTradingWork)
                {
                    return;
                }

                var replacement = ReplaceOneRun(candidate);
                if (replacement != candidate)
                {
                    improved = true;
                }
            }
        }
    }

    /// <summary>Takes one run out of the plan, and puts in the best run that then fits the budget.</summary>
    /// <returns>The candidate that got the run, which is the same one if no other is better.</returns>
    private int ReplaceOneRun(int offered)
    {
        var loss = -Gain(offered, -1);
        AddRuns(offered, -1);

        var candidates = Enumerable.Range(0, runs.Length);
        var affordable = candidates.Where(other => other == offered || costs[other] <= unspent);
        var best = affordable.MaxBy(other => Gain(other, 1));

        var isBetter = Gain(best, 1) > loss * (1 + LeastTradingProfit);
        var replacement = isBetter ? best : offered;
        AddRuns(replacement, 1);
        return replacement;
    }

    private double GainPerCost(int candidate) => Gain(candidate, 1) / costs[candidate];

    /// <summary>What adding runs of a candidate would gain. For a negative number of runs it is negative.</summary>
    private double Gain(int candidate, double extraRuns)
    {
        var segments = problem.Candidates[candidate].Segments;
        var executionsPerRun = problem.Candidates[candidate].Trials;
        var gain = 0.0;
        for (var index = 0; index < segments.Length; index++)
        {
            var segment = segments[index];
            var before = executions[segment];
            var after = before + (extraRuns * executionsPerRun[index]);
            gain += problem.Gain(segment, before, after);
        }

        return gain;
    }

    private void AddRuns(int candidate, double extraRuns)
    {
        runs[candidate] += extraRuns;
        unspent -= extraRuns * costs[candidate];
        problem.Candidates[candidate].AddTrialsTo(executions, extraRuns);
    }
}
