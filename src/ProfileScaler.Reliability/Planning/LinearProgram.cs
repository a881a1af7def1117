using Google.OrTools.LinearSolver;
using ProfileScaler.Reliability.Systems;

namespace ProfileScaler.Reliability.Planning;

/// <summary>
/// Finds the best plan if tests could be divided into fractions: the linear program of Bishop and Povyakalo (2022), in
/// which the tests of every minimal cutset must reach one level, Nmin.
/// </summary>
/// <remarks>
/// The cutsets are too many to list. So the program is solved for those in the pool, the pool gains cutsets that the
/// solution leaves short, and this repeats until there is none. The solution then suits every cutset of the system.
/// </remarks>
internal static class LinearProgram
{
    // With no preprocessing, the dual simplex method can go on from its last solution when constraints are added.
    private const string SolverParameters = "use_dual_simplex:true use_preprocessing:false";

    public static Relaxation Solve(PlanningProblem problem, PlanGoal goal)
    {
        // The program needs at least one cutset to start from, or its level would be unbounded.
        var weakestSoFar = problem.Search.Lightest(problem.TestsDone);
        problem.Pool.Add(weakestSoFar);
        var nMinSoFar = Weights.Of(weakestSoFar, problem.TestsDone);

        // The solver's tolerances are absolute, so it counts cost in tests of the cheapest component, and it counts
        // tests in a unit that brings Nmin near 1.
        var cheapest = (double)problem.Costs.Min();
        var costs = Array.ConvertAll(problem.Costs, cost => cost / cheapest);
        var budgetInCheapestTests = (double?)goal.Budget / cheapest;
        var roughNMin = budgetInCheapestTests is null ? goal.RequiredNMin : budgetInCheapestTests.Value + nMinSoFar;
        var unit = Math.Max(1, roughNMin);

        using var solver = NativeSolver.Create("GLOP");
        solver.SetSolverSpecificParametersAsString(SolverParameters);
        var tests = new Variable[problem.ComponentCount];
        for (var component = 0; component < tests.Length; component++)
        {
            tests[component] = solver.MakeNumVar(0, double.PositiveInfinity, "");
        }

        // With no budget, the level is fixed at the required Nmin, which is one unit.
        var level = goal.HasBudget ? solver.MakeNumVar(0, double.PositiveInfinity, "") : solver.MakeNumVar(1, 1, "");
        PlanConstraints.SetObjective(solver, tests, costs, level, budgetInCheapestTests / unit);

        List<Constraint> constraints = [];
        double[] solution;
        bool hasPoolGrown;
        do
        {
            foreach (var cutset in problem.Pool.Cutsets.Skip(constraints.Count))
            {
                var unitsDone = Weights.Of(cutset, problem.TestsDone) / unit;
                constraints.Add(PlanConstraints.AddCutset(solver, cutset, tests, level, headStart: unitsDone));
            }

            solution = SolveFor(tests, solver);
            double[] totals = [.. solution.Zip(problem.TestsDone, (further, done) => further + (done / unit))];
            hasPoolGrown = problem.Pool.AddShortOf(level.SolutionValue(), totals);
        } while (hasPoolGrown);

        return new Relaxation(
            Tests: Array.ConvertAll(solution, units => units * unit),
            NMin: level.SolutionValue() * unit,
            LimitOf(problem, constraints),
            BasisOf(tests, constraints)
        );
    }

    /// <summary>Solves the program as it stands, and gives the values of some variables.</summary>
    private static double[] SolveFor(Variable[] tests, Solver solver)
    {
        var status = solver.Solve();
        if (status != Solver.ResultStatus.OPTIMAL)
        {
            throw new InvalidOperationException($"The linear program ended as {status}.");
        }

        // A value may be below 0 by the solver's tolerance.
        return Array.ConvertAll(tests, variable => Math.Max(0, variable.SolutionValue()));
    }

    /// <summary>The dual solution gives each cutset the price that makes the limit tightest.</summary>
    private static PlanLimit LimitOf(PlanningProblem problem, List<Constraint> constraints)
    {
        double[] dualValues = [.. constraints.Select(constraint => Math.Abs(constraint.DualValue()))];
        var prices = WholeProportions.Of(dualValues);
        return PlanLimit.From(problem, [.. prices]);
    }

    private static OptimalBasis BasisOf(Variable[] tests, List<Constraint> constraints)
    {
        bool IsBasic(int component) => tests[component].BasisStatus() == Solver.BasisStatus.BASIC;
        bool IsBinding(int cutset) => constraints[cutset].BasisStatus() != Solver.BasisStatus.BASIC;
        var basicComponents = Enumerable.Range(0, tests.Length).Where(IsBasic);
        var bindingCutsets = Enumerable.Range(0, constraints.Count).Where(IsBinding);
        return new OptimalBasis([.. basicComponents], [.. bindingCutsets]);
    }
}
