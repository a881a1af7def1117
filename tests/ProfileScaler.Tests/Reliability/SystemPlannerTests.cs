using ProfileScaler.Reliability;
using ProfileScaler.Reliability.Planning;
using ProfileScaler.Reliability.Systems;

namespace ProfileScaler.Tests.Reliability;

public sealed class SystemPlannerTests
{
    private static readonly SystemStructure FiveComponents = OfCutsets([0, 1], [1, 2], [0, 2, 3], [4]);

    [Fact]
    public void The_published_example_has_its_fractions_and_plans()
    {
        var plans = SystemPlanner.ForBudget(FiveComponents, 20003);

        Assert.Equal([0.2, 0.2, 0.2, 0, 0.4], plans.Optimum.Fractions);
        Assert.Equal((0.4, "5/2", 5), (plans.Optimum.CutsetFraction, plans.Optimum.Exact!.H, plans.Optimum.Exact.N0));
        Assert.Equal((8001, 0), (plans.Best.NMin, plans.Gap));
        Assert.Equal((20000, 8000), (Plan(plans, SystemPlanKind.NMinus).Cost, Plan(plans, SystemPlanKind.NMinus).NMin));
        Assert.Equal((20005, 8002), (Plan(plans, SystemPlanKind.NPlus).Cost, Plan(plans, SystemPlanKind.NPlus).NMin));
        Assert.Equal([4001, 4001, 4001, 0, 8002], Plan(plans, SystemPlanKind.RoundedUp).Tests);
        Assert.Equal(6667, Plan(plans, SystemPlanKind.SinglePath).NMin);
    }

    [Fact]
    public void A_component_in_every_cutset_gets_all_the_tests()
    {
        var plans = SystemPlanner.ForBudget(OfCutsets([0, 1], [0, 2]), 1000);

        Assert.Equal([1000, 0, 0], plans.Best.Tests);
        Assert.Equal(["c2", "c3"], plans.Untested);
    }

    [Fact]
    public void A_huge_budget_is_planned_to_the_last_test() =>
        Assert.Equal(399_999_999_999_999, SystemPlanner.ForBudget(FiveComponents, 999_999_999_999_998).Best.NMin);

    [Fact]
    public void Decimal_costs_add_up_exactly() =>
        Assert.Equal(3, SystemPlanner.ForBudget(OfCutsets([0, 1]), 0.3, new() { Costs = [0.1, 0.25] }).Best.NMin);

    [Fact]
    public void The_best_plans_for_a_budget_and_for_a_target_equal_those_of_brute_force() =>
        SmallStructures.Sample(150, random =>
        {
            var structure = SmallStructures.Random(random, 5);
            var (hasDone, hasCosts, budget) = (random.Next(2), random.Next(2), random.Next(12));
            long[] done = [.. structure.Components.Select(_ => hasDone * random.NextInt64(4))];
            double[] costs = [.. structure.Components.Select(_ => 1 + (hasCosts * random.Next(4) * 0.5))];
            var options = new SystemPlanOptions
            {
                TestsDone = done,
                Costs = costs,
                Confidence = 0.5,
                TimeLimit = TimeSpan.FromMinutes(1),
            };
            var cutsets = SmallStructures.Cutsets(structure);
            long NMin(IReadOnlyList<long> tests) =>
                cutsets.Min(cutset => cutset.Sum(component => tests[component] + done[component]));
            double Cost(IEnumerable<long> tests) => tests.Zip(costs, (count, cost) => count * cost).Sum();
            var affordable = costs.Aggregate(new List<long[]> { Array.Empty<long>() }, (starts, cost) =>
                [
                    .. starts.SelectMany(start =>
                        Enumerable
                            .Range(0, (int)((budget - Cost(start)) / cost) + 1)
                            .Select(count => (long[])[.. start, count])
                    ),
                ]
            );
            var most = affordable.Max(NMin);

            var plans = SystemPlanner.ForBudget(structure, budget, options);

            Assert.Equal((most, most, 0), (plans.Best.NMin, NMin(plans.Best.Tests), plans.Gap));
            Assert.InRange(Cost(plans.Best.Tests), 0, budget);
            Assert.All(plans.Alternatives, other => Assert.Equal(NMin(other.Plan!.Tests), other.Plan.NMin));
            if (most > 0)
            {
                var cheapest = SystemPlanner.ForTarget(structure, Math.Log(2) / (most - 0.1), options);
                Assert.Equal(
                    (affordable.Where(tests => NMin(tests) >= most).Min(Cost), 0),
                    (Cost(cheapest.Best.Tests), cheapest.Gap)
                );
                Assert.InRange(NMin(cheapest.Best.Tests), most, long.MaxValue);
            }
        });

    [Fact]
    public void The_plans_are_ordered_as_the_theory_says() => SmallStructures.Sample(150, random =>
        {
            var structure = SmallStructures.Random(random, 9);
            var budget = random.Next(1, 100_000);
            var shortestPath = SmallStructures.SuccessPaths(structure).Min(path => path.Length);

            var plans = SystemPlanner.ForBudget(structure, budget);

            var ideal = (long)((plans.Optimum.CutsetFraction * budget) + 1e-6);
            Assert.InRange(plans.Best.NMin, Plan(plans, SystemPlanKind.NMinus).NMin, ideal);
            Assert.InRange(Plan(plans, SystemPlanKind.RoundedUp).NMin, ideal, Plan(plans, SystemPlanKind.NPlus).NMin);
            Assert.InRange(Plan(plans, SystemPlanKind.SinglePath).NMin, budget / shortestPath, plans.Best.NMin);
            Assert.InRange(
                Plan(plans, SystemPlanKind.Balanced).NMin,
                (budget / shortestPath) - structure.Components.Length,
                plans.Best.NMin
            );
            Assert.InRange(Plan(plans, SystemPlanKind.Even).NMin, 0, plans.Best.NMin);
        });

    [Fact]
    public void A_search_that_is_cut_short_states_its_gap()
    {
        // Any two of five components are a cutset: H = 5/2, yet a budget of 3 cannot cover every pair.
        var vote = new SystemStructure(["a", "b", "c", "d", "e"], [new Gate(2, [0, 1, 2, 3, 4])]);

        Assert.Equal(1, SystemPlanner.ForBudget(vote, 3, new() { TimeLimit = TimeSpan.Zero }).Gap);
        Assert.Equal(0, SystemPlanner.ForBudget(vote, 3).Gap);
    }

    [Fact]
    public void The_prices_of_the_last_basis_prove_the_same_optimum() => SmallStructures.Sample(100, random =>
        {
            var structure = SmallStructures.Random(random, 9);
            var search = new CutsetSearch(structure);
            var problem = new PlanningProblem(
                search,
                new(structure, search),
                new long[structure.Components.Length],
                [.. structure.Components.Select(_ => random.Next(1, 5))]
            );
            var split = OptimalSplit.Of(problem);

            var limit = PlanLimit.From(problem, split.PerNMin.Basis.ExactPrices(problem));

            Assert.Equal(split.CostPerNMin, limit.Price / limit.Yield);
        });

    private static SystemPlan Plan(SystemPlans plans, SystemPlanKind kind) =>
        plans.Alternatives.Single(other => other.Kind == kind).Plan!;

    private static SystemStructure OfCutsets(params ImmutableArray<int>[] cutsets)
    {
        var components = cutsets.Max(cutset => cutset.Max()) + 1;
        return new(
            [.. Enumerable.Range(1, components).Select(component => $"c{component}")],
            [
                .. cutsets.Select(cutset => new Gate(cutset.Length, cutset)),
                new Gate(1, [.. Enumerable.Range(components, cutsets.Length)]),
            ]
        );
    }
}
