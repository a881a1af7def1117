using Google.OrTools.Sat;
using ProfileScaler.Input;
using ProfileScaler.Reliability.Planning;

namespace ProfileScaler.Reliability.Systems;

/// <summary>
/// Finds a module's lightest cutset as an integer program, for a module whose decision diagram would be too large.
/// Each leaf and gate has a variable that says whether it fails. The top must fail, a gate may fail only if enough of
/// its inputs do, and the weight of the failed leaves is minimised. The CP-SAT solver reasons in whole numbers, so
/// large counts stay exact, and no answer is accepted unless it is proved. The formulation is the project's own.
/// </summary>
internal static class GateProgram
{
    // One worker makes the result repeatable. The gap limit is 0 because the default is compared in floating point,
    // which would stop the search early at large counts. Ctrl+C is left to the host. The rest affects only speed.
    private const string SolverParameters =
        "num_workers:1 optimize_with_core:true linearization_level:0 absolute_gap_limit:0 catch_sigint_signal:false "
        + "symmetry_level:0 cp_model_probing_level:0 max_presolve_iterations:1";

    /// <summary>The leaves of a lightest minimal cutset, given the weight of each leaf.</summary>
    public static List<int> LightestCutset(TreeModule module, long[] weights)
    {
        // A quick guess comes first, so that the solver need only look for something lighter.
        var greedy = new GreedyCutsets(weights.Length, module.Gates);
        var someCutset = greedy.Find(Array.ConvertAll(weights, weight => (double)weight));
        var guess = greedy.Minimize(someCutset, weights);
        var weightToBeat = Weights.Of(guess, weights);
        if (weightToBeat <= 0)
        {
            return guess;
        }

        var lighter = NativeSolver.Call(() => LightestBelow(weightToBeat, module, weights));
        if (lighter is null)
        {
            return guess;
        }

        // The solver's cutset has every leaf of weight 0, needed or not.
        return greedy.Minimize(lighter, weights);
    }

    /// <summary>A lightest cutset, or null if none weighs less than <paramref name="weightToBeat"/>.</summary>
    private static List<int>? LightestBelow(long weightToBeat, TreeModule module, long[] weights)
    {
        int[] candidates = [.. Enumerable.Range(0, weights.Length).Where(leaf => weights[leaf] < weightToBeat)];
        if (Weights.Of(candidates, weights) >= Weights.Ceiling)
        {
            throw new BadInputException(
                "The test counts of this model add up to more than 4e18, which is too many to search exactly. "
                    + "Give smaller counts."
            );
        }

        // The list says whether each node fails: first the leaves, and then the gates, of which the last is the top.
        var model = new CpModel();
        List<ILiteral> fails = [];
        foreach (var weight in weights)
        {
            fails.Add(AddLeaf(model, weight, weightToBeat));
        }

        foreach (var gate in module.Gates)
        {
            fails.Add(AddGate(model, gate, fails));
        }

        var topFails = fails[^1];
        model.AddBoolOr([topFails]);
        var candidateFailures = candidates.Select(leaf => fails[leaf]);
        var candidateWeights = candidates.Select(leaf => weights[leaf]);
        model.Minimize(LinearExpr.WeightedSum(candidateFailures, candidateWeights));

        using var solver = new CpSolver { StringParameters = SolverParameters };
        var status = solver.Solve(model);
        if (status == CpSolverStatus.Infeasible)
        {
            return null;
        }

        if (status != CpSolverStatus.Optimal)
        {
            throw new InvalidOperationException($"The search for a cutset ended as {status}.");
        }

        List<int> lightest = [.. candidates.Where(leaf => solver.BooleanValue(fails[leaf]))];
        return Weights.Of(lightest, weights) < weightToBeat ? lightest : null;
    }

    /// <summary>Gives the model's term for "this leaf fails", which is a constant where the choice is plain.</summary>
    private static ILiteral AddLeaf(CpModel model, long weight, long weightToBeat)
    {
        if (weight >= weightToBeat)
        {
            // No lighter cutset can contain this leaf.
            return model.FalseLiteral();
        }

        if (weight == 0)
        {
            // Its failure costs nothing, and in a coherent tree it can only help the top to fail.
            return model.TrueLiteral();
        }

        return model.NewBoolVar("");
    }

    /// <summary>Adds a variable for "this gate fails", which may be true only if enough of its inputs fail.</summary>
    private static BoolVar AddGate(CpModel model, Gate gate, List<ILiteral> fails)
    {
        ILiteral[] inputsFail = [.. gate.Inputs.Select(input => fails[input])];
        var gateFails = model.NewBoolVar("");
        if (gate.IsOr)
        {
            model.AddBoolOr(inputsFail).OnlyEnforceIf(gateFails);
        }
        else if (gate.IsAnd)
        {
            model.AddBoolAnd(inputsFail).OnlyEnforceIf(gateFails);
        }
        else
        {
            model.Add(LinearExpr.Sum(inputsFail) >= gate.Threshold).OnlyEnforceIf(gateFails);
        }

        return gateFails;
    }
}
