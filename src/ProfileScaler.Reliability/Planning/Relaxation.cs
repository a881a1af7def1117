namespace ProfileScaler.Reliability.Planning;

/// <summary>The best plan if tests could be divided into fractions, as <see cref="LinearProgram"/> finds it.</summary>
/// <param name="Tests">The further tests of each component.</param>
/// <param name="NMin">The solver's figure, which only guides the search for a whole plan.</param>
/// <param name="Limit">What no plan can beat.</param>
/// <param name="Basis">Where the solver ended.</param>
internal sealed record Relaxation(double[] Tests, double NMin, PlanLimit Limit, OptimalBasis Basis);
