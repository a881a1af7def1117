namespace ProfileScaler.Reliability;

/// <summary>The ways to divide tests among a system's components.</summary>
public enum SystemPlanKind
{
    /// <summary>The best plan in whole tests that the search found.</summary>
    Best,

    /// <summary>N⁻: the largest multiple of N0 within the budget.</summary>
    NMinus,

    /// <summary>N⁺: the least multiple of N0 that is not below the budget.</summary>
    NPlus,

    /// <summary>The optimal fractions of the budget, each rounded up.</summary>
    RoundedUp,

    /// <summary>The same number of tests for every component.</summary>
    Even,

    /// <summary>Equal tests along one shortest success path.</summary>
    SinglePath,

    /// <summary>Tests in proportion to the number of shortest success paths through each component.</summary>
    Balanced,
}

/// <summary>Further tests, and what may be claimed if none fails.</summary>
/// <param name="Tests">The further tests of each component, in the structure's order.</param>
/// <param name="Cost">Their cost, which is their number unless costs were given.</param>
/// <param name="NMin">The fewest tests of any minimal cutset, with those already done.</param>
/// <param name="Bound">The conservative bound on the probability of failure on demand.</param>
public sealed record SystemPlan(ImmutableArray<long> Tests, double Cost, long NMin, double Bound);

/// <summary>A plan to compare with the best, or the reason why there is none.</summary>
public sealed record AlternativePlan(SystemPlanKind Kind, SystemPlan? Plan, string? Reason = null);

/// <summary>The optimum if tests could be divided, for a system with no tests yet.</summary>
/// <param name="CutsetFraction">g: the Nmin that each test, or unit of cost, buys.</param>
/// <param name="Fractions">Each component's share of the tests.</param>
/// <param name="Exact">The same as ratios, where exact arithmetic proves them optimal.</param>
public sealed record LinearOptimum(double CutsetFraction, ImmutableArray<double> Fractions, ExactOptimum? Exact);

/// <summary>The linear optimum as ratios such as <c>29/3</c>, and N0, the least total that makes every share whole.</summary>
public sealed record ExactOptimum(string H, string CutsetFraction, ImmutableArray<string> Fractions, long N0);

/// <summary>The best plan for a budget or a target, and others beside it.</summary>
/// <param name="Best">The plan to follow.</param>
/// <param name="Gap">The share by which Nmin might yet rise or, for a target, the cost fall. It is 0 unless the search was cut short.</param>
/// <param name="Optimum">The optimum if tests could be divided.</param>
/// <param name="Alternatives">The other plans for the same budget. For a target, that is the cost of the best plan.</param>
/// <param name="Untested">The components that have no tests even after the best plan.</param>
public sealed record SystemPlans(
    SystemPlan Best,
    double Gap,
    LinearOptimum Optimum,
    ImmutableArray<AlternativePlan> Alternatives,
    ImmutableArray<string> Untested
);

/// <summary>What a plan takes into account besides the structure.</summary>
public sealed record SystemPlanOptions
{
    /// <summary>The failure-free tests that each component has had, in the structure's order. None, unless given.</summary>
    public IReadOnlyList<long>? TestsDone { get; init; }

    /// <summary>The cost of one test of each component, in the budget's unit. 1, unless given.</summary>
    public IReadOnlyList<double>? Costs { get; init; }

    /// <summary>The confidence level of the bounds.</summary>
    public double Confidence { get; init; } = ConfidenceLevel.Default;

    /// <summary>How long to search for the best whole plan, once the linear optimum is known.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(3);
}
