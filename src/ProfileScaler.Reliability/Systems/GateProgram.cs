using Google.OrTools.Sat;
using ProfileScaler.Input;

namespace ProfileScaler.Reliability.Systems;

/// <summary>A lightest cutset as an integer program over the gates. CP-SAT reasons in whole numbers, so large counts stay exact.</summary>
internal static class GateProgram
{
    private const long LargestObjective = long.MaxValue / 2;

    public static List<int> LightestCutset(TreeModule module, long[] weights)
    {
        var greedy = new GreedyCutsets(weights.Length, module.Gates);
        var guess = greedy.Minimize(greedy.Find([.. weights.Select(weight => (double)weight)]), weights);
        var toBeat = Weights.Of(guess, weights);
        return toBeat > 0 && LighterThan(toBeat, module, weights) is { } lighter
            ? greedy.Minimize(lighter, weights)
            : guess;
    }

    private static List<int>? LighterThan(long toBeat, TreeModule module, long[] weights)
    {
        int[] candidates = [.. Enumerable.Range(0, weights.Length).Where(leaf => weights[leaf] < toBeat)];
        if (Weights.Of(candidates, weights) >= LargestObjective)
        {
            throw new BadInputException(
                "The test counts of this model add up to more than 4e18, which is too many to search exactly. Give smaller counts."
            );
        }

        var model = new CpModel();
        List<ILiteral> fails =
        [
            .. weights.Select(weight =>
                weight >= toBeat ? model.FalseLiteral()
                : weight == 0 ? model.TrueLiteral()
                : model.NewBoolVar("")
            ),
        ];
        foreach (var gate in module.Gates)
        {
            ILiteral[] inputs = [.. gate.Inputs.Select(input => fails[input])];
            fails.Add(model.NewBoolVar(""));
            var rule =
                gate.Threshold == 1 ? model.AddBoolOr(inputs)
                : gate.Threshold == inputs.Length ? model.AddBoolAnd(inputs)
                : model.Add(LinearExpr.Sum(inputs) >= gate.Threshold);
            rule.OnlyEnforceIf(fails[^1]);
        }

        model.AddBoolOr([fails[^1]]);
        model.Minimize(
            LinearExpr.WeightedSum(candidates.Select(leaf => fails[leaf]), candidates.Select(leaf => weights[leaf]))
        );

        // The default gap is compared in floating point, which would stop the search early at large counts.
        using var solver = new CpSolver
        {
            StringParameters =
                "num_workers:1 optimize_with_core:true linearization_level:0 absolute_gap_limit:0 catch_sigint_signal:false "
                + "symmetry_level:0 cp_model_probing_level:0 max_presolve_iterations:1",
        };
        List<int>? lightest = solver.Solve(model) switch
        {
            CpSolverStatus.Optimal => [.. candidates.Where(leaf => solver.BooleanValue(fails[leaf]))],
            CpSolverStatus.Infeasible => null,
            var status => throw new InvalidOperationException($"The search for a cutset ended as {status}."),
        };
        return lightest is not null && Weights.Of(lightest, weights) < toBeat ? lightest : null;
    }
}
