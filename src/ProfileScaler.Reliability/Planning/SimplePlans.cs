using System.Numerics;
using ProfileScaler.Reliability.Systems;

namespace ProfileScaler.Reliability.Planning;

/// <summary>
/// The plans in whole tests that need no integer program. They are starting points for the search for the best, and
/// most are also shown beside it. Each is verified, which adds a cutset to the pool.
/// </summary>
/// <remarks>
/// A success path is a set of components whose working keeps the system working, so it has a member in every cutset.
/// The two plans along shortest success paths are those of Bishop and Povyakalo (2020), section 6.
/// </remarks>
internal sealed class SimplePlans
{
    private const string NoN0 = "The optimal fractions are not known exactly, so there is no N0.";
    private const string NoPathCounts = "The structure is too large for its shortest success paths to be counted.";

    private readonly PlanningProblem problem;
    private readonly OptimalSplit split;

    /// <summary>1 for each component on one shortest success path, and 0 for the others.</summary>
    private readonly BigInteger[] singlePathShares;

    /// <summary>The number of shortest success paths through each component, or null if they are uncounted.</summary>
    private readonly BigInteger[]? balancedShares;

    public SimplePlans(PlanningProblem problem, OptimalSplit split)
    {
        this.problem = problem;
        this.split = split;
        var (onePath, pathsThrough) = problem.Search.ShortestPaths();
        balancedShares = pathsThrough;
        singlePathShares = new BigInteger[problem.ComponentCount];
        foreach (var component in onePath)
        {
            singlePathShares[component] = 1;
        }
    }

    /// <summary>A plan that meets the goal, so that the search always has one to start from.</summary>
    public Allocation SureToMeet(PlanGoal goal)
    {
        if (goal.HasBudget)
        {
            return problem.Verify(new long[problem.ComponentCount]);
        }

        // The split scaled to an Nmin reaches that Nmin, and rounding up only adds tests.
        var multiple = new Rational(goal.RequiredNMin, split.Smallest.NMin);
        return problem.Verify(split.Times(multiple));
    }

    /// <summary>The best fractional plan, with each count rounded down.</summary>
    public Allocation RoundedDown(Relaxation relaxed) =>
        problem.Verify(Array.ConvertAll(relaxed.Tests, tests => (long)tests));

    /// <summary>
    /// As many whole multiples of the optimal split as fit the goal, which waste nothing, with the little that remains
    /// put along one success path.
    /// </summary>
    public Allocation SplitWithRestOnPath(PlanGoal goal)
    {
        BigInteger multiples;
        long[] testsOnPath;
        if (goal.Budget is { } budget)
        {
            multiples = budget / split.Smallest.Cost;
            var budgetLeft = budget % split.Smallest.Cost;
            testsOnPath = Divide(budgetLeft, singlePathShares);
        }
        else
        {
            multiples = goal.RequiredNMin / split.Smallest.NMin;
            var nMinLeft = goal.RequiredNMin % split.Smallest.NMin;
            testsOnPath = Array.ConvertAll(singlePathShares, share => (long)(share * nMinLeft));
        }

        var testsOfSplit = split.Times(multiples);
        return problem.Verify([.. testsOfSplit.Zip(testsOnPath, Weights.Add)]);
    }

    /// <summary>The plans that are shown beside the best. Those that round up may exceed the budget.</summary>
    public List<NamedAllocation> Alternatives(BigInteger budget)
    {
        List<NamedAllocation> plans = [];
        void Add(SystemPlanKind kind, long[] tests)
        {
            var plan = problem.Verify(tests);
            plans.Add(new NamedAllocation(kind, plan, Reason: null));
        }

        var multiple = new Rational(budget, split.Smallest.Cost);
        if (split.IsExact)
        {
            Add(SystemPlanKind.NMinus, split.Times(multiple.Floor));
            Add(SystemPlanKind.NPlus, split.Times(multiple.Ceiling));
        }
        else
        {
            plans.Add(new NamedAllocation(SystemPlanKind.NMinus, Plan: null, NoN0));
            plans.Add(new NamedAllocation(SystemPlanKind.NPlus, Plan: null, NoN0));
        }

        BigInteger[] evenShares = [.. Enumerable.Repeat(BigInteger.One, problem.ComponentCount)];
        Add(SystemPlanKind.RoundedUp, split.Times(multiple));
        Add(SystemPlanKind.Even, Divide(budget, evenShares));
        Add(SystemPlanKind.SinglePath, Divide(budget, singlePathShares));
        if (balancedShares is null)
        {
            plans.Add(new NamedAllocation(SystemPlanKind.Balanced, Plan: null, NoPathCounts));
        }
        else
        {
            Add(SystemPlanKind.Balanced, Divide(budget, balancedShares));
        }

        return plans;
    }

    /// <summary>Spends a budget on tests in the given proportions, with each count rounded down.</summary>
    private long[] Divide(BigInteger budget, BigInteger[] shares)
    {
        var costOfShares = BigInteger.Zero;
        for (var component = 0; component < shares.Length; component++)
        {
            costOfShares += shares[component] * problem.Costs[component];
        }

        return Array.ConvertAll(shares, share => (long)BigInteger.Min(budget * share / costOfShares, Weights.Ceiling));
    }
}
