using System.Numerics;

namespace ProfileScaler.Reliability.Planning;

/// <summary>
/// Where the simplex method ended. From it the cutsets' prices (the dual solution) can be worked out exactly, for when
/// their fractions are too long to be guessed from doubles. Any prices give a valid <see cref="PlanLimit"/>, so a wrong
/// basis can only fail to prove a plan optimal.
/// </summary>
/// <param name="Components">The basic components: those that may have tests at the optimum.</param>
/// <param name="Cutsets">The binding cutsets, which have no tests to spare, by their index in the pool.</param>
internal sealed record OptimalBasis(int[] Components, int[] Cutsets)
{
    /// <summary>The price of each cutset of the pool, all multiplied by one factor that makes them whole.</summary>
    public BigInteger[] ExactPrices(PlanningProblem problem)
    {
        var equations = Array.ConvertAll(Components, component => EquationOf(component, problem));
        var priceOfCutset = Solve(equations);
        var commonDenominator = CommonDenominatorOf(priceOfCutset.Values);

        // A cutset with no price in the solution has the price 0, and a limit allows no price below 0.
        var prices = new BigInteger[problem.Pool.Cutsets.Count];
        foreach (var (cutset, price) in priceOfCutset)
        {
            var wholePrice = (price * commonDenominator).Numerator;
            prices[cutset] = BigInteger.Max(0, wholePrice);
        }

        return prices;
    }

    /// <summary>
    /// At the optimum, the prices of the cutsets that contain a basic component add up to its cost.
    /// An equation is an array with a coefficient for each binding cutset, and then its right-hand side.
    /// </summary>
    private BigInteger[] EquationOf(int component, PlanningProblem problem)
    {
        var equation = new BigInteger[Cutsets.Length + 1];
        for (var column = 0; column < Cutsets.Length; column++)
        {
            var members = problem.Pool.Cutsets[Cutsets[column]];
            equation[column] = members.Contains(component) ? 1 : 0;
        }

        equation[^1] = problem.Costs[component];
        return equation;
    }

    /// <summary>Finds the prices by Gauss-Jordan elimination in whole numbers, which alters the equations.</summary>
    private Dictionary<int, Rational> Solve(BigInteger[][] equations)
    {
        List<BigInteger[]> unused = [.. equations];
        Dictionary<int, BigInteger[]> pivotOfColumn = [];
        for (var column = 0; column < Cutsets.Length; column++)
        {
            var pivot = unused.Find(equation => !equation[column].IsZero);
            if (pivot is null)
            {
                continue;
            }

            unused.Remove(pivot);
            pivotOfColumn[column] = pivot;
            foreach (var equation in equations)
            {
                if (equation != pivot && !equation[column].IsZero)
                {
                    Eliminate(equation, pivot, column);
                }
            }
        }

        // Each pivot now reads "coefficient · price = right-hand side", taking the columns with no pivot as 0.
        Dictionary<int, Rational> priceOfCutset = [];
        foreach (var (column, pivot) in pivotOfColumn)
        {
            priceOfCutset[Cutsets[column]] = new Rational(pivot[^1], pivot[column]);
        }

        return priceOfCutset;
    }

    /// <summary>Combines an equation with the pivot so that its coefficient in a column becomes 0.</summary>
    private static void Eliminate(BigInteger[] equation, BigInteger[] pivot, int column)
    {
        var factor = equation[column];
        var commonDivisor = BigInteger.Zero;
        for (var index = 0; index < equation.Length; index++)
        {
            equation[index] = (equation[index] * pivot[column]) - (pivot[index] * factor);
            commonDivisor = BigInteger.GreatestCommonDivisor(commonDivisor, equation[index]);
        }

        // Dividing out the common factor keeps the numbers from growing at every step.
        if (commonDivisor > 1)
        {
            for (var index = 0; index < equation.Length; index++)
            {
                equation[index] /= commonDivisor;
            }
        }
    }

    /// <summary>The least whole number that makes every fraction whole when multiplied by it.</summary>
    private static BigInteger CommonDenominatorOf(IEnumerable<Rational> fractions)
    {
        var common = BigInteger.One;
        foreach (var fraction in fractions)
        {
            var missingFactor = (fraction * common).Denominator;
            common *= missingFactor;
        }

        return common;
    }
}
