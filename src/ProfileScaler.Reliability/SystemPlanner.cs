using System.Numerics;
using ProfileScaler.Input;
using ProfileScaler.Reliability.Planning;
using ProfileScaler.Reliability.Systems;

namespace ProfileScaler.Reliability;

/// <summary>
/// Divides tests among a system's components so that its least tested minimal cutset has as many as possible. That
/// number is Nmin, and the system's bound is ln(1/α)/Nmin. The linear program is that of Bishop and Povyakalo (2022).
/// </summary>
/// <remarks>
/// Solvers only propose plans. Every Nmin that is reported is recomputed from the plan's whole counts by the exact
/// search, so a solver's error can make a plan wasteful, but cannot make its bound too low. See "Finding a plan" in
/// docs/explanation/theory.md.
/// </remarks>
public static class SystemPlanner
{
    private const double MostTests = 1e15;

    /// <summary>A budget is read as a <see cref="decimal"/>, and so must be well within the range of one.</summary>
    private const double BudgetLimit = 1e27;

    /// <summary>The plan with the largest Nmin that costs no more than the budget.</summary>
    public static SystemPlans ForBudget(SystemStructure structure, double budget, SystemPlanOptions? options = null)
    {
        options ??= new SystemPlanOptions();
        var costs = CostsOf(structure, options);
        var mostTestsBought = budget / costs.Unit.Value / costs.Multiples.Min();
        if (budget is not (>= 0 and < BudgetLimit))
        {
            throw new BadInputException(
                "A budget must be from 0 to below the limit of 1e27, and buy at most 1e15 tests. "
                    + "Give a smaller --budget, or the costs in a larger unit."
            );
        }

        if (mostTestsBought > MostTests)
        {
            var bought = FormattableString.Invariant($"{mostTestsBought:0.##############e0} tests");
            throw new BadInputException(
                $"That budget buys up to {bought}, which is more than the limit of 1e15. Give a smaller --budget."
            );
        }

        var budgetInUnits = (Rational.OfDecimal(budget) / costs.Unit).Floor;
        return Plan(structure, PlanGoal.WithinBudget(budgetInUnits), costs, options);
    }

    /// <summary>The cheapest plan whose conservative bound is no more than a target probability of failure.</summary>
    public static SystemPlans ForTarget(SystemStructure structure, double target, SystemPlanOptions? options = null)
    {
        options ??= new SystemPlanOptions();
        var costs = CostsOf(structure, options);
        var testsNeeded = Math.Ceiling(ConfidenceLevel.LogInverseAlpha(options.Confidence) / target);
        var isInRange = target > 0 && target < 1 && testsNeeded <= MostTests;
        if (!isInRange)
        {
            throw new BadInputException(
                "A target must be a probability below 1 that 1e15 tests can reach. Give another."
            );
        }

        // Rounding in the division can leave the bound just above the target.
        var nMin = (long)testsNeeded;
        if (BlackBox.ConservativeBound(nMin, options.Confidence) > target)
        {
            nMin++;
        }

        return Plan(structure, PlanGoal.Reaching(nMin), costs, options);
    }

    private static SystemPlans Plan(
        SystemStructure structure,
        PlanGoal goal,
        WholeCosts costs,
        SystemPlanOptions options
    )
    {
        var testsDone = TestsDoneOf(structure, options);
        var search = new CutsetSearch(structure);
        var problem = new PlanningProblem(search, new CutsetPool(structure, search), testsDone, costs.Multiples);
        var split = OptimalSplit.Of(problem);
        var simplePlans = new SimplePlans(problem, split);

        // Checking a plan adds a cutset to the pool, so the order of these steps decides which optimum is found.
        List<Allocation> candidates = [simplePlans.SureToMeet(goal)];
        List<NamedAllocation>? alternatives = null;
        if (goal.Budget is { } budget)
        {
            alternatives = simplePlans.Alternatives(budget);
            candidates.AddRange(alternatives.Select(alternative => alternative.Plan).OfType<Allocation>());
        }

        var hasTestsDone = testsDone.Any(tests => tests > 0);
        var relaxed = hasTestsDone ? LinearProgram.Solve(problem, goal) : split.ScaledTo(goal);
        candidates.Add(simplePlans.RoundedDown(relaxed));
        candidates.Add(simplePlans.SplitWithRestOnPath(goal));

        var integerSearch = new IntegerSearch(problem, goal, relaxed, options.TimeLimit);
        var (best, bestPossibleScore) = integerSearch.Improve(goal.BestOf(candidates));

        // A target has no budget, so the other plans are compared at the cost of the best.
        alternatives ??= simplePlans.Alternatives(best.Cost);
        var untested = structure.Components.Where((_, component) => best.Tests[component] + testsDone[component] == 0);
        return new SystemPlans(
            Describe(best, costs, options),
            GapOf(best, bestPossibleScore, goal),
            Describe(split, costs),
            [.. alternatives.Select(alternative => Describe(alternative, costs, options))],
            [.. untested]
        );
    }

    private static WholeCosts CostsOf(SystemStructure structure, SystemPlanOptions options)
    {
        var costs = options.Costs ?? [.. Enumerable.Repeat(1.0, structure.Components.Length)];
        if (costs.Count != structure.Components.Length)
        {
            throw new BadInputException("The costs must be one for each component.");
        }

        return WholeCosts.Of(costs);
    }

    private static long[] TestsDoneOf(SystemStructure structure, SystemPlanOptions options)
    {
        if (options.TestsDone is null)
        {
            return new long[structure.Components.Length];
        }

        long[] testsDone = [.. options.TestsDone];
        if (testsDone.Length != structure.Components.Length || testsDone.Any(tests => tests < 0))
        {
            throw new BadInputException("The tests done must be a count of 0 or more for each component.");
        }

        return testsDone;
    }

    /// <summary>The share by which a plan's Nmin might yet rise or, for a target, its cost fall.</summary>
    private static double GapOf(Allocation plan, BigInteger bestPossibleScore, PlanGoal goal)
    {
        if (goal.HasBudget)
        {
            return Shortfall(low: plan.NMin, high: bestPossibleScore);
        }

        return Shortfall(low: bestPossibleScore, high: plan.Cost);
    }

    private static double Shortfall(BigInteger low, BigInteger high) =>
        low >= high ? 0 : new Rational(high - low, high).Value;

    private static SystemPlan Describe(Allocation plan, WholeCosts costs, SystemPlanOptions options)
    {
        var cost = plan.Cost * costs.Unit;
        var bound = BlackBox.ConservativeBound(plan.NMin, options.Confidence);
        return new SystemPlan([.. plan.Tests], cost.Value, plan.NMin, bound);
    }

    private static AlternativePlan Describe(NamedAllocation alternative, WholeCosts costs, SystemPlanOptions options)
    {
        var plan = alternative.Plan is null ? null : Describe(alternative.Plan, costs, options);
        return new AlternativePlan(alternative.Kind, plan, alternative.Reason);
    }

    private static LinearOptimum Describe(OptimalSplit split, WholeCosts costs)
    {
        var costPerNMin = split.CostPerNMin * costs.Unit;
        var totalTests = split.Smallest.Tests.Sum();
        var fractions = Array.ConvertAll(split.Smallest.Tests, tests => new Rational(tests, totalTests));
        var nMinPerCost = 1 / costPerNMin;

        ExactOptimum? exact = null;
        if (split.IsExact)
        {
            ImmutableArray<string> ratios = [.. fractions.Select(fraction => fraction.ToString())];
            exact = new ExactOptimum(costPerNMin.ToString(), nMinPerCost.ToString(), ratios, totalTests);
        }

        return new LinearOptimum(nMinPerCost.Value, [.. fractions.Select(fraction => fraction.Value)], exact);
    }
}
