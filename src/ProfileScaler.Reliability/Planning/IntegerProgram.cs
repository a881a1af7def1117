using System.Numerics;
using Google.OrTools.LinearSolver;
using ProfileScaler.Reliability.Systems;

namespace ProfileScaler.Reliability.Planning;

/// <summary>
/// An integer program for a plan in which every cutset of the pool reaches one level of tests. Its unknowns are changes
/// to a given plan and level, the "centre", which keeps the solver's numbers small whatever the budget.
/// Call <see cref="MaximiseLevel"/> or <see cref="MinimiseCost"/> once, before anything else.
/// </summary>
internal sealed class IntegerProgram : IDisposable
{
    // Ctrl+C is left to the host. The other two settings affect only speed.
    private const string SolverParameters =
        "misc/catchctrlc = FALSE\nseparating/maxroundsroot = 5\npresolving/maxrestarts = 0";

    private readonly Solver solver = NativeSolver.Create("SCIP");
    private readonly MPSolverParameters toOptimality = new();
    private readonly PlanningProblem problem;
    private readonly long[] centre;
    private readonly long centreLevel;
    private readonly Variable[] testChanges;
    private Variable? levelChange;
    private int cutsetsAdded;

    /// <summary>Starts a program with no objective and no cutsets.</summary>
    /// <param name="problem">The system, with its pool of cutsets.</param>
    /// <param name="centre">The further tests of each component from which changes are measured.</param>
    /// <param name="centreLevel">The level from which changes are measured.</param>
    /// <param name="reach">How far below the centre a component's tests may go. They never go below 0.</param>
    public IntegerProgram(PlanningProblem problem, long[] centre, long centreLevel, long reach)
    {
        this.problem = problem;
        this.centre = centre;
        this.centreLevel = centreLevel;
        solver.SetSolverSpecificParametersAsString(SolverParameters);
        toOptimality.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        testChanges = new Variable[centre.Length];
        for (var component = 0; component < centre.Length; component++)
        {
            var largestFall = Math.Min(reach, centre[component]);
            testChanges[component] = solver.MakeIntVar(-largestFall, double.PositiveInfinity, "");
        }
    }

    /// <summary>Whether the pool has cutsets that are not yet constraints of the program.</summary>
    public bool LacksCutsets => cutsetsAdded < problem.Pool.Cutsets.Count;

    private Variable LevelChange => levelChange ?? throw new InvalidOperationException("There is no objective yet.");

    /// <summary>Aims for the highest level in a range that a budget can buy.</summary>
    public void MaximiseLevel(BigInteger budget, long lowest, BigInteger highest)
    {
        levelChange = solver.MakeIntVar(lowest - centreLevel, (double)(highest - centreLevel), "");
        var budgetLeftAtCentre = budget - problem.CostOf(centre);
        SetObjective((double)budgetLeftAtCentre);
    }

    /// <summary>Aims for the least cost, with the level fixed at that of the centre.</summary>
    public void MinimiseCost()
    {
        levelChange = solver.MakeIntVar(0, 0, "");
        SetObjective(budget: null);
    }

    /// <summary>Adds a constraint for each cutset of the pool that has none yet.</summary>
    public void AddNewCutsets()
    {
        var totalsAtCentre = problem.TotalsAfter(centre);
        while (LacksCutsets)
        {
            var cutset = problem.Pool.Cutsets[cutsetsAdded];
            var surplusAtCentre = Weights.Of(cutset, totalsAtCentre) - centreLevel;
            PlanConstraints.AddCutset(solver, cutset, testChanges, LevelChange, headStart: surplusAtCentre);
            cutsetsAdded++;
        }
    }

    public Solver.ResultStatus Solve(long mostMilliseconds)
    {
        solver.SetTimeLimit(mostMilliseconds);
        return solver.Solve(toOptimality);
    }

    /// <summary>The level that the last solution reaches in the cutsets that the program knows.</summary>
    public long SolvedLevel() => centreLevel + WholeValueOf(LevelChange);

    /// <summary>The further tests of each component in the last solution.</summary>
    public long[] SolvedTests()
    {
        var tests = new long[centre.Length];
        for (var component = 0; component < centre.Length; component++)
        {
            tests[component] = Math.Max(0, centre[component] + WholeValueOf(testChanges[component]));
        }

        return tests;
    }

    public void Dispose()
    {
        toOptimality.Dispose();
        solver.Dispose();
    }

    private static long WholeValueOf(Variable variable) => (long)Math.Round(variable.SolutionValue());

    private void SetObjective(double? budget)
    {
        var costs = Array.ConvertAll(problem.Costs, cost => (double)cost);
        PlanConstraints.SetObjective(solver, testChanges, costs, LevelChange, budget);
    }
}
