using System.Numerics;
using Google.OrTools.LinearSolver;
using ProfileScaler.Reliability.Systems;

namespace ProfileScaler.Reliability.Planning;

/// <summary>The best plan if tests could be divided (Bishop and Povyakalo's linear program), found by row generation.</summary>
/// <param name="Tests">The further tests of each component.</param>
/// <param name="NMin">The solver's figure, which only guides the search for a whole plan.</param>
/// <param name="Limit">What no plan can beat.</param>
/// <param name="Basis">Where the solver ended.</param>
internal sealed record Relaxation(double[] Tests, double NMin, PlanLimit Limit, OptimalBasis Basis)
{
    public static Relaxation Solve(PlanningProblem problem, PlanGoal goal)
    {
        // The solver's tolerances are absolute, so it works in units that bring Nmin near 1.
        var cheapest = (double)problem.Costs.Min();
        var unit = Math.Max(
            1,
            goal.NMin ?? ((double)goal.Budget!.Value / cheapest) + problem.Pool.LeastWeight(problem.Done)
        );
        using var solver = Solver.CreateSolver("GLOP");
        solver.SetSolverSpecificParametersAsString("use_dual_simplex:true use_preprocessing:false");
        var tests = Array.ConvertAll(problem.Costs, _ => solver.MakeNumVar(0, double.PositiveInfinity, ""));
        var level = solver.MakeNumVar(
            goal.Budget is null ? 1 : 0,
            goal.Budget is null ? 1 : double.PositiveInfinity,
            ""
        );
        solver.Aim(
            tests,
            [.. problem.Costs.Select(cost => cost / cheapest)],
            level,
            (double?)goal.Budget / cheapest / unit
        );

        List<Constraint> rows = [];
        double[] solution;
        problem.Pool.LeastWeight(problem.Done);
        do
        {
            foreach (var cutset in problem.Pool.Cutsets.Skip(rows.Count))
            {
                rows.Add(solver.Cover(cutset, tests, level, Weights.Of(cutset, problem.Done) / unit));
            }

            if (solver.Solve() is var status and not Solver.ResultStatus.OPTIMAL)
            {
                throw new InvalidOperationException($"The linear program ended as {status}.");
            }

            solution = Array.ConvertAll(tests, variable => Math.Max(0, variable.SolutionValue()));
        } while (
            problem.Pool.AddShortOf(
                level.SolutionValue(),
                [.. solution.Zip(problem.Done, (more, done) => more + (done / unit))]
            )
        );

        var prices = Rational.Proportions([.. rows.Select(row => Math.Abs(row.DualValue()))]);
        var basis = new OptimalBasis(
            [
                .. Enumerable
                    .Range(0, tests.Length)
                    .Where(component => tests[component].BasisStatus() == Solver.BasisStatus.BASIC),
            ],
            [.. Enumerable.Range(0, rows.Count).Where(row => rows[row].BasisStatus() != Solver.BasisStatus.BASIC)]
        );
        return new(
            [.. solution.Select(value => value * unit)],
            level.SolutionValue() * unit,
            PlanLimit.From(problem, [.. prices]),
            basis
        );
    }
}

/// <summary>
/// Price · Nmin ≤ Credit + Yield · cost, for every plan. It is a weighted sum of cutsets' rows in exact arithmetic,
/// so it holds however inexact the solver was that chose the weights.
/// </summary>
internal sealed record PlanLimit(BigInteger Price, BigInteger Credit, Rational Yield)
{
    public static PlanLimit From(PlanningProblem problem, BigInteger[] prices)
    {
        var (price, covered) = (BigInteger.Zero, new BigInteger[problem.Costs.Length]);
        foreach (var (cutset, rowPrice) in problem.Pool.Cutsets.Zip(prices))
        {
            price += rowPrice;
            Array.ForEach(cutset, component => covered[component] += rowPrice);
        }

        var credit = covered
            .Zip(problem.Done)
            .Aggregate(BigInteger.Zero, (sum, entry) => sum + (entry.First * entry.Second));
        return new(
            price,
            credit,
            covered
                .Zip(problem.Costs, (sum, cost) => new Rational(sum, cost))
                .Aggregate(
                    (best, next) => next.Numerator * best.Denominator > best.Numerator * next.Denominator ? next : best
                )
        );
    }

    /// <summary>The most Nmin that the goal's budget can buy, or the least that its Nmin can cost.</summary>
    public BigInteger For(PlanGoal goal) =>
        goal.Budget is { } budget
            ? Price.IsZero
                ? long.MaxValue
                : (Credit + (Yield * budget).Floor) / Price
            : Price.IsZero
                ? 0
                : BigInteger.Max(0, (((Price * goal.NMin!.Value) - Credit) / Yield).Ceiling);
}
