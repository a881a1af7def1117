using Google.OrTools.LinearSolver;

namespace ProfileScaler.Reliability.Planning;

/// <summary>
/// The objective and the constraints that the linear and the integer program share. Both have a variable for the tests
/// of each component, and one for the "level": the number of tests that every cutset must reach.
/// </summary>
internal static class PlanConstraints
{
    /// <summary>Maximises the level within a budget or, with no budget, minimises the cost.</summary>
    public static void SetObjective(Solver solver, Variable[] tests, double[] costs, Variable level, double? budget)
    {
        var objective = solver.Objective();
        if (budget is null)
        {
            foreach (var (variable, cost) in tests.Zip(costs))
            {
                objective.SetCoefficient(variable, cost);
            }
        }
        else
        {
            // Minimising the negated level maximises the level.
            objective.SetCoefficient(level, -1);
            var spending = solver.MakeConstraint(double.NegativeInfinity, budget.Value);
            foreach (var (variable, cost) in tests.Zip(costs))
            {
                spending.SetCoefficient(variable, cost);
            }
        }

        objective.SetMinimization();
    }

    /// <summary>Requires that <paramref name="headStart"/> + the tests of a cutset's members ≥ the level.</summary>
    public static Constraint AddCutset(Solver solver, int[] cutset, Variable[] tests, Variable level, double headStart)
    {
        var constraint = solver.MakeConstraint(-headStart, double.PositiveInfinity);
        constraint.SetCoefficient(level, -1);
        foreach (var component in cutset)
        {
            constraint.SetCoefficient(tests[component], 1);
        }

        return constraint;
    }
}
