using System.Numerics;

namespace ProfileScaler.Reliability.Planning;

/// <summary>The simplex method's last basis: the components that may have tests, and the pool's cutsets that hold them up.</summary>
internal sealed record OptimalBasis(int[] Components, int[] Rows)
{
    /// <summary>
    /// The dual solution, up to a factor, for when its fractions are too long to be guessed from doubles.
    /// The prices of the cutsets through each basic component add up to its cost; Gauss-Jordan elimination solves that in whole numbers.
    /// </summary>
    public BigInteger[] ExactPrices(PlanningProblem problem)
    {
        var cutsets = problem.Pool.Cutsets;
        List<BigInteger[]> equations =
        [
            .. Components.Select(component =>
                (BigInteger[])
                    [
                        .. Rows.Select(row => cutsets[row].Contains(component) ? BigInteger.One : 0),
                        problem.Costs[component],
                    ]
            ),
        ];
        List<BigInteger[]> unused = [.. equations];
        Dictionary<int, BigInteger[]> pivots = [];
        for (var column = 0; column < Rows.Length; column++)
        {
            if (unused.Find(equation => !equation[column].IsZero) is { } pivot)
            {
                unused.Remove(pivot);
                pivots[column] = pivot;
                equations
                    .FindAll(equation => equation != pivot && !equation[column].IsZero)
                    .ForEach(equation => Eliminate(equation, pivot, column));
            }
        }

        var solution = pivots.ToDictionary(
            entry => Rows[entry.Key],
            entry => new Rational(entry.Value[^1], entry.Value[entry.Key])
        );
        var common = solution.Values.Aggregate(BigInteger.One, (multiple, price) =>
            multiple * (price * multiple).Denominator
        );
        return
        [
            .. cutsets.Select(
                (_, row) => solution.TryGetValue(row, out var price) ? BigInteger.Max(0, (price * common).Numerator) : 0
            ),
        ];
    }

    private static void Eliminate(BigInteger[] equation, BigInteger[] pivot, int column)
    {
        var factor = equation[column];
        BigInteger[] reduced = [.. equation.Zip(pivot, (own, other) => (own * pivot[column]) - (other * factor))];
        var divisor = BigInteger.Max(1, reduced.Aggregate(BigInteger.GreatestCommonDivisor));
        Array.ConvertAll(reduced, entry => entry / divisor).CopyTo(equation, 0);
    }
}
