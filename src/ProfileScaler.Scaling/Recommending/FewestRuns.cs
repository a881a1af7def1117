namespace ProfileScaler.Scaling.Recommending;

/// <summary>Searches for the smallest budget of runs whose plan brings a figure down to a target.</summary>
/// <remarks>
/// <para>
/// The figure is the rescaled bound or the scale factor S. The bound only falls as the budget grows. S falls and can
/// then rise again, since more runs mean more demands, which lowers the test rate of code that they do not reach.
/// </para>
/// <para>
/// The search is this project's own. It multiplies the budget until the target is met. If that never happens, it may
/// have stepped over a dip, so it looks more closely around the best budget so far. Once some budget meets the target,
/// it bisects down to the smallest. A budget is said to meet the target only if its own figure was computed and does.
/// </para>
/// </remarks>
internal sealed class FewestRuns
{
    private const long MostRuns = 1L << 50;

    /// <summary>The factor by which the budget grows at each step.</summary>
    private const long GrowthFactor = 4;

    /// <summary>If a step of growth lowers the figure by less than this share, more runs will not help.</summary>
    private const double LeastProgress = 1e-9;

    /// <summary>A few runs on top of very many change little, so a stall counts only above this budget.</summary>
    private const long LeastBudgetToStall = 1L << 30;

    /// <summary>The search for a dip stops when it has narrowed the budget to one part in this many.</summary>
    private const long DipPrecision = 100;

    /// <summary>A range of budgets this narrow cannot be cut in three.</summary>
    private const long NarrowestRange = 2;

    /// <summary>When the target is out of reach, a figure within this factor of the best counts as no worse.</summary>
    private const double NearlyBest = 1.001;

    private readonly Func<long, double> figureFor;
    private readonly double target;
    private readonly long leastBudget;

    /// <summary>The figure of each budget that was tried.</summary>
    private readonly Dictionary<long, double> tried = [];

    private FewestRuns(Func<long, double> figureFor, double target, long leastBudget)
    {
        this.figureFor = figureFor;
        this.target = target;
        this.leastBudget = leastBudget;
    }

    /// <summary>The smallest budget that meets the target, or if none does, the smallest that comes closest.</summary>
    /// <param name="figureFor">Gives the figure after the best plan for a budget.</param>
    /// <param name="target">The most that the figure may be.</param>
    /// <param name="leastBudget">The smallest budget that has a figure, which is 0 or 1.</param>
    public static Budget For(Func<long, double> figureFor, double target, long leastBudget) =>
        new FewestRuns(figureFor, target, leastBudget).Search();

    private Budget Search()
    {
        var budget = Grow();
        if (MissesTarget(budget))
        {
            budget = SearchAroundBest();
        }

        if (MissesTarget(budget))
        {
            return new Budget(SmallestNearlyBest(), MissesTarget: true);
        }

        return new Budget(BisectDownFrom(budget));
    }

    /// <summary>Grows the budget until it meets the target, stops helping, or is as large as allowed.</summary>
    private long Grow()
    {
        var budget = leastBudget;
        Try(budget);
        while (MissesTarget(budget) && budget < MostRuns && !HasStalled(budget))
        {
            budget = Math.Max(1, GrowthFactor * budget);
            Try(budget);
        }

        return budget;
    }

    private bool HasStalled(long budget)
    {
        if (budget <= LeastBudgetToStall)
        {
            return false;
        }

        var previousFigure = tried[budget / GrowthFactor];
        return tried[budget] > previousFigure * (1 - LeastProgress);
    }

    /// <summary>Finds the lowest figure within one step of growth of the best budget, by ternary search.</summary>
    private long SearchAroundBest()
    {
        var best = tried.MinBy(entry => entry.Value).Key;
        var low = Math.Max(leastBudget, best / GrowthFactor);
        var high = Math.Min(MostRuns, Math.Max(1, GrowthFactor * best));
        while (high - low > Math.Max(NarrowestRange, low / DipPrecision))
        {
            var third = (high - low) / 3;
            var left = low + third;
            var right = high - third;
            Try(left);
            Try(right);
            if (tried[left] <= tried[right])
            {
                high = right;
            }
            else
            {
                low = left;
            }
        }

        long[] finalists = [low, (low + high) / 2, high];
        foreach (var budget in finalists)
        {
            Try(budget);
        }

        return finalists.MinBy(budget => tried[budget]);
    }

    /// <summary>The smallest budget tried whose figure is nearly the best, since more would be wasted.</summary>
    private long SmallestNearlyBest()
    {
        var goodEnough = tried.Values.Min() * NearlyBest;
        return tried.Keys.Where(budget => tried[budget] <= goodEnough).Min();
    }

    /// <summary>Bisects between a budget that is enough and the largest below it that is known not to be.</summary>
    private long BisectDownFrom(long enough)
    {
        var knownTooFew = tried.Keys.Where(budget => budget < enough && MissesTarget(budget));
        var tooFew = knownTooFew.Append(leastBudget - 1).Max();
        while (enough - tooFew > 1)
        {
            var middle = tooFew + ((enough - tooFew) / 2);
            Try(middle);
            if (tried[middle] <= target)
            {
                enough = middle;
            }
            else
            {
                tooFew = middle;
            }
        }

        return enough;
    }

    /// <summary>Computes a budget's figure, once only, since each takes a whole optimisation.</summary>
    private void Try(long budget)
    {
        if (!tried.ContainsKey(budget))
        {
            var figure = figureFor(budget);
            tried.Add(budget, figure);
        }
    }

    /// <summary>Whether a budget that was tried leaves the figure above the target.</summary>
    private bool MissesTarget(long budget) => tried[budget] > target;
}
