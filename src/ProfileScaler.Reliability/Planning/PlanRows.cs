using Google.OrTools.LinearSolver;

namespace ProfileScaler.Reliability.Planning;

/// <summary>The rows that the linear and the integer program share.</summary>
internal static class PlanRows
{
    /// <summary>Maximises the level within a budget or, with no budget, minimises the cost.</summary>
    public static void Aim(this Solver solver, Variable[] tests, double[] costs, Variable level, double? budget)
    {
        Action<Variable, double> charge = solver.Objective().SetCoefficient;
        if (budget is { } most)
        {
            charge = solver.MakeConstraint(double.NegativeInfinity, most).SetCoefficient;
            solver.Objective().SetCoefficient(level, -1);
        }

        foreach (var (variable, cost) in tests.Zip(costs))
        {
            charge(variable, cost);
        }

        solver.Objective().SetMinimization();
    }

    /// <summary>The cutset's tests, with those that it <paramref name="has"/>, reach the level.</summary>
    public static Constraint Cover(this Solver solver, int[] cutset, Variable[] tests, Variable level, double has)
    {
        var row = solver.MakeConstraint(-has, double.PositiveInfinity);
        row.SetCoefficient(level, -1);
        Array.ForEach(cutset, component => row.SetCoefficient(tests[component], 1));
        return row;
    }
}
