using System.Numerics;

namespace ProfileScaler.Reliability.Planning;

/// <summary>
/// What no plan can beat: Price · Nmin ≤ Credit + Yield · cost. It says how far a plan may be from the best.
/// </summary>
/// <remarks>
/// Every cutset has at least Nmin tests. Multiply that inequality by a "price" of 0 or more for each cutset, and add
/// them all up. A test of a component then counts for its "worth": the prices of all the cutsets that contain it.
/// This holds for any prices, and the arithmetic is exact, so it holds however inexact the solver was that chose them.
/// </remarks>
/// <param name="Price">The sum of the cutsets' prices.</param>
/// <param name="Credit">The worth of the tests already done.</param>
/// <param name="Yield">The most worth that one unit of cost can buy, over all components.</param>
internal sealed record PlanLimit(BigInteger Price, BigInteger Credit, Rational Yield)
{
    /// <summary>The limit that follows from a price for each cutset of the pool, in the pool's order.</summary>
    public static PlanLimit From(PlanningProblem problem, BigInteger[] prices)
    {
        var totalPrice = BigInteger.Zero;
        var worthOfTest = new BigInteger[problem.ComponentCount];
        foreach (var (cutset, price) in problem.Pool.Cutsets.Zip(prices))
        {
            totalPrice += price;
            foreach (var component in cutset)
            {
                worthOfTest[component] += price;
            }
        }

        var credit = BigInteger.Zero;
        Rational bestYield = 0;
        for (var component = 0; component < problem.ComponentCount; component++)
        {
            credit += worthOfTest[component] * problem.TestsDone[component];
            var worthPerCost = new Rational(worthOfTest[component], problem.Costs[component]);
            bestYield = Rational.Max(bestYield, worthPerCost);
        }

        return new PlanLimit(totalPrice, credit, bestYield);
    }

    /// <summary>The most Nmin that the goal's budget can buy, or the least that its Nmin can cost.</summary>
    public BigInteger BestPossibleScore(PlanGoal goal)
    {
        if (goal.Budget is { } budget)
        {
            return MostNMinFor(budget);
        }

        return LeastCostOf(goal.RequiredNMin);
    }

    private BigInteger MostNMinFor(BigInteger budget)
    {
        if (Price.IsZero)
        {
            // With no prices, the inequality rules nothing out.
            return long.MaxValue;
        }

        var mostWorth = Credit + (Yield * budget).Floor;
        return mostWorth / Price;
    }

    private BigInteger LeastCostOf(long nMin)
    {
        if (Price.IsZero)
        {
            return 0;
        }

        var worthToBuy = (Price * nMin) - Credit;
        return BigInteger.Max(0, (worthToBuy / Yield).Ceiling);
    }
}
