using System.Numerics;
using ProfileScaler.Input;
using ProfileScaler.Reliability.Planning;
using ProfileScaler.Reliability.Systems;

namespace ProfileScaler.Reliability;

/// <summary>Divides tests among a system's components so that its least tested minimal cutset has as many as possible.</summary>
public static class SystemPlanner
{
    private const double MostTests = 1e15;

    /// <summary>The plan with the largest Nmin that costs no more than the budget.</summary>
    public static SystemPlans ForBudget(SystemStructure structure, double budget, SystemPlanOptions? options = null)
    {
        var costs = CostsOf(structure, options ??= new());
        return budget >= 0 && budget / costs.Unit.Value / costs.Multiples.Min() <= MostTests && budget < 1e27
            ? Plan(structure, new PlanGoal((Rational.OfDecimal(budget) / costs.Unit).Floor, null), costs, options)
            : throw new BadInputException("A budget must buy between 0 and 1e15 tests. Give a smaller one.");
    }

    /// <summary>The cheapest plan whose conservative bound is no more than the target probability of failure on demand.</summary>
    public static SystemPlans ForTarget(SystemStructure structure, double target, SystemPlanOptions? options = null)
    {
        var costs = CostsOf(structure, options ??= new());
        var nMin = Math.Ceiling(ConfidenceLevel.LogInverseAlpha(options.Confidence) / target);
        return target is > 0 and < 1 && nMin <= MostTests
            ? Plan(
                structure,
                new PlanGoal(null, (long)nMin + (Bound((long)nMin, options) > target ? 1 : 0)),
                costs,
                options
            )
            : throw new BadInputException(
                "A target must be a probability below 1 that 1e15 tests can reach. Give another."
            );
    }

    private static SystemPlans Plan(
        SystemStructure structure,
        PlanGoal goal,
        WholeCosts costs,
        SystemPlanOptions options
    )
    {
        long[] done = [.. options.TestsDone ?? new long[structure.Components.Length]];
        if (done.Length != structure.Components.Length || done.Any(tests => tests < 0))
        {
            throw new BadInputException("The tests done must be a count of 0 or more for each component.");
        }

        var search = new CutsetSearch(structure);
        var problem = new PlanningProblem(search, new CutsetPool(structure, search), done, costs.Multiples);
        var split = OptimalSplit.Of(problem);
        var shares = SimplePlans.Shares(problem);

        // Rounding up the split for some Nmin always reaches that Nmin, so there is a plan to start from.
        var start = problem.Verify(
            goal.NMin is { } nMin ? split.Times(new Rational(nMin, split.Smallest.NMin)) : new long[done.Length]
        );
        var others = goal.Budget is { } budget ? Alternatives(problem, split, shares, budget) : null;
        var relaxed = done.Any(tests => tests > 0) ? Relaxation.Solve(problem, goal) : split.For(goal);
        start = goal.BestOf([
            start,
            .. others?.Select(other => other.Plan).OfType<Allocation>() ?? [],
            RoundedDown(problem, relaxed),
            Blend(problem, goal, split, shares),
        ]);
        var (best, limit) = new IntegerSearch(problem, goal, relaxed, options.TimeLimit).Improve(start);

        SystemPlan Describe(Allocation plan) =>
            new([.. plan.Tests], (plan.Cost * costs.Unit).Value, plan.NMin, Bound(plan.NMin, options));
        var (low, high) = goal.Budget is null ? (limit, best.Cost) : (best.NMin, limit);
        return new(
            Describe(best),
            low >= high ? 0 : new Rational(high - low, high).Value,
            OptimumOf(split, costs.Unit),
            [
                .. (others ?? Alternatives(problem, split, shares, best.Cost)).Select(other => new AlternativePlan(
                    other.Kind,
                    other.Plan is { } plan ? Describe(plan) : null,
                    other.Reason
                )),
            ],
            [.. structure.Components.Where((_, component) => best.Tests[component] + done[component] == 0)]
        );
    }

    private static List<(SystemPlanKind Kind, Allocation? Plan, string? Reason)> Alternatives(
        PlanningProblem problem,
        OptimalSplit split,
        IEnumerable<(SystemPlanKind Kind, BigInteger[]? Shares)> simple,
        BigInteger budget
    )
    {
        const string NoN0 = "The optimal fractions are not known exactly, so there is no N0.";
        const string NoCount = "The structure is too large for its shortest success paths to be counted.";
        (SystemPlanKind, Allocation?, string?) Entry(SystemPlanKind kind, long[]? tests, string? reason = null) =>
            tests is null ? (kind, null, reason) : (kind, problem.Verify(tests), null);
        var multiple = new Rational(budget, split.Smallest.Cost);
        return
        [
            Entry(SystemPlanKind.NMinus, split.IsExact ? split.Times(multiple.Floor) : null, NoN0),
            Entry(SystemPlanKind.NPlus, split.IsExact ? split.Times(multiple.Ceiling) : null, NoN0),
            Entry(SystemPlanKind.RoundedUp, split.Times(multiple)),
            .. simple.Select(plan =>
                Entry(
                    plan.Kind,
                    plan.Shares is { } shares ? SimplePlans.Divide(budget, shares, problem.Costs) : null,
                    NoCount
                )
            ),
        ];
    }

    // Whole multiples of the optimal split waste nothing, and a single path is a good way to add the little that remains.
    private static Allocation Blend(
        PlanningProblem problem,
        PlanGoal goal,
        OptimalSplit split,
        IEnumerable<(SystemPlanKind Kind, BigInteger[]? Shares)> simple
    )
    {
        var path = simple.Single(plan => plan.Kind == SystemPlanKind.SinglePath).Shares!;
        var (whole, rest) = goal.Budget is { } budget
            ? BigInteger.DivRem(budget, split.Smallest.Cost)
            : BigInteger.DivRem(goal.NMin!.Value, split.Smallest.NMin);
        var extra = goal.Budget is null
            ? Array.ConvertAll(path, share => (long)(share * rest))
            : SimplePlans.Divide(rest, path, problem.Costs);
        return problem.Verify([.. split.Times(whole).Zip(extra, Weights.Add)]);
    }

    private static Allocation RoundedDown(PlanningProblem problem, Relaxation relaxed) =>
        problem.Verify([.. relaxed.Tests.Select(tests => (long)tests)]);

    private static LinearOptimum OptimumOf(OptimalSplit split, Rational costUnit)
    {
        var (h, total) = (split.CostPerNMin * costUnit, split.Smallest.Tests.Sum());
        Rational[] fractions = [.. split.Smallest.Tests.Select(tests => new Rational(tests, total))];
        var exact = split.IsExact
            ? new ExactOptimum($"{h}", $"{1 / h}", [.. fractions.Select(fraction => $"{fraction}")], total)
            : null;
        return new((1 / h).Value, [.. fractions.Select(fraction => fraction.Value)], exact);
    }

    private static WholeCosts CostsOf(SystemStructure structure, SystemPlanOptions options) =>
        options.Costs is { } costs && costs.Count != structure.Components.Length
            ? throw new BadInputException("The costs must be one for each component.")
            : WholeCosts.Of(options.Costs ?? [.. structure.Components.Select(_ => 1.0)]);

    // Bishop and Povyakalo's conservative bound, equation 15.
    private static double Bound(long nMin, SystemPlanOptions options) =>
        Math.Min(1, ConfidenceLevel.LogInverseAlpha(options.Confidence) / nMin);
}
