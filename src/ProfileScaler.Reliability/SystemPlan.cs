namespace ProfileScaler.Reliability;

/// <summary>Further tests, and what may be claimed if none fails.</summary>
/// <param name="Tests">The further tests of each component, in the structure's order.</param>
/// <param name="Cost">Their cost, which is their number unless costs were given.</param>
/// <param name="NMin">The fewest tests of any minimal cutset, with those already done.</param>
/// <param name="Bound">The conservative bound on the probability of failure on demand.</param>
public sealed record SystemPlan(ImmutableArray<long> Tests, double Cost, long NMin, double Bound);

/// <summary>A plan to compare with the best, or the reason why there is none.</summary>
/// <param name="Kind">How it divides the tests.</param>
/// <param name="Plan">The plan, or null if it cannot be worked out.</param>
/// <param name="Reason">Why there is no plan, as a sentence.</param>
public sealed record AlternativePlan(SystemPlanKind Kind, SystemPlan? Plan, string? Reason = null);

/// <summary>The optimum if tests could be divided, for a system with no tests yet.</summary>
/// <param name="CutsetFraction">g: the Nmin that each test, or unit of cost, buys.</param>
/// <param name="Fractions">Each component's share of the tests.</param>
/// <param name="Exact">The same as ratios, where exact arithmetic proves them optimal.</param>
public sealed record LinearOptimum(double CutsetFraction, ImmutableArray<double> Fractions, ExactOptimum? Exact);

/// <summary>The linear optimum as exact ratios, such as <c>29/3</c>.</summary>
/// <param name="H">The tests, or the cost, that each unit of Nmin takes.</param>
/// <param name="CutsetFraction">g = 1/H: the Nmin that each test, or unit of cost, buys.</param>
/// <param name="Fractions">Each component's share of the tests.</param>
/// <param name="N0">The least total of tests that makes every share whole.</param>
public sealed record ExactOptimum(string H, string CutsetFraction, ImmutableArray<string> Fractions, long N0);

/// <summary>The best plan for a budget or a target, and others beside it.</summary>
/// <param name="Best">The plan to follow.</param>
/// <param name="Gap">
/// The share by which Nmin might yet rise or, for a target, the cost fall. It is 0 unless the search was cut short.
/// </param>
/// <param name="Optimum">The optimum if tests could be divided.</param>
/// <param name="Alternatives">The other plans for the same budget, or for a target at the best plan's cost.</param>
/// <param name="Untested">The components that have no tests even after the best plan.</param>
public sealed record SystemPlans(
    SystemPlan Best,
    double Gap,
    LinearOptimum Optimum,
    ImmutableArray<AlternativePlan> Alternatives,
    ImmutableArray<string> Untested
);
