using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability;

/// <summary>
/// A user's table of demand classes, with the columns <c>class,tests,probability</c>, and perhaps <c>uncertainty</c>.
/// </summary>
/// <param name="Table">The table as it was read.</param>
/// <param name="Classes">The class of each of its rows.</param>
internal sealed record ClassTable(Table Table, DemandClass[] Classes)
{
    /// <summary>How far from 1 the probabilities may sum, since people round them.</summary>
    private const double SumTolerance = 1e-6;

    /// <summary>Probabilities that sum to exactly 1 as they are written can miss it by this much as doubles.</summary>
    private const double SumNoise = 4e-16;

    /// <summary>Spreadsheets write 15 digits, and what that leaves out is counted without a warning.</summary>
    private const double LeastWorthWarning = 1e-12;

    /// <summary>The probability that no class accounts for. It has no tests, so it may fail on every demand.</summary>
    public double UnlistedProbability { get; } = Shortfall(Classes);

    /// <summary>What was left out or assumed, to be shown to the user.</summary>
    public IReadOnlyList<string> Warnings
    {
        get
        {
            if (UnlistedProbability < LeastWorthWarning)
            {
                return Table.Warnings;
            }

            var shortfall = FormattableString.Invariant($"sum to {UnlistedProbability:0.##e0} less than 1");
            var warning =
                $"The probabilities in {Table.Path} {shortfall}, and that share of use counts as untested. "
                + "Add the missing class, or give more digits.";
            return [.. Table.Warnings, warning];
        }
    }

    public string Name(int index) => Table.Rows[index].Text("class");

    /// <summary>Whether the table has a column in which a class can state an uncertainty of its own.</summary>
    public bool HasUncertainties => Table.Has("uncertainty");

    /// <summary>
    /// Δp: how much higher a class's probability may be. Its own figure and the one for all classes are both reasons
    /// for doubt, so the larger is taken.
    /// </summary>
    /// <exception cref="BadInputException">Its own figure is not a number from 0 to 1.</exception>
    public double UncertaintyOf(int index, double ofEveryClass)
    {
        var row = Table.Rows[index];
        var own = row.IsBlank("uncertainty") ? 0 : row.Number("uncertainty");
        if (own > 1)
        {
            throw row.Error(
                $"the uncertainty {row.Text("uncertainty")} is above 1. Write a percentage with its % sign."
            );
        }

        return Math.Max(own, ofEveryClass);
    }

    /// <summary>Reads the classes of a bound, which needs all three columns.</summary>
    public static ClassTable Read(string path, DecimalMark decimalMark)
    {
        var table = Table.Read(path, ["class", "tests", "probability"], decimalMark);
        return Of(table, row => row.Count("tests"), maxProbability: null);
    }

    /// <summary>
    /// Reads the classes of a plan, for which tests are optional. If <paramref name="maxProbability"/> is given, every
    /// class gets that probability, and the table needs none.
    /// </summary>
    public static ClassTable ReadForPlan(string path, DecimalMark decimalMark, double? maxProbability)
    {
        string[] requiredColumns = maxProbability is null ? ["class", "probability"] : ["class"];
        var table = Table.Read(path, requiredColumns, decimalMark);
        return Of(table, TestsOrZero, maxProbability);
    }

    private static ClassTable Of(Table table, Func<TableRow, long> testsOf, double? maxProbability)
    {
        table.RequireUnique("class");
        List<DemandClass> classes = [];
        foreach (var row in table.Rows)
        {
            var tests = testsOf(row);
            var probability = maxProbability ?? ProbabilityOf(row);
            classes.Add(new DemandClass(tests, probability));
        }

        var sum = classes.Sum(demandClass => demandClass.Probability);
        RequireWholeProfile(table, sum, maxProbability);
        return new ClassTable(table, [.. classes]);
    }

    /// <summary>
    /// 1 − Σ p, by the compensated sum of Kahan (1965), so that many classes add no error of their own.
    /// </summary>
    private static double Shortfall(DemandClass[] classes)
    {
        var remainder = 1.0;
        var roundingError = 0.0;
        foreach (var demandClass in classes)
        {
            var step = -demandClass.Probability - roundingError;
            var next = remainder + step;
            roundingError = next - remainder - step;
            remainder = next;
        }

        return remainder > SumNoise ? remainder : 0;
    }

    /// <summary>A class that is missing from the table would be missing from the bound, and make it too low.</summary>
    private static void RequireWholeProfile(Table table, double sum, double? maxProbability)
    {
        var reachesOne = sum >= 1 - SumTolerance;
        var exceedsOne = sum > 1 + SumTolerance;
        if (maxProbability is null && (!reachesOne || exceedsOne))
        {
            var cause = FormattableString.Invariant($"the probabilities sum to {sum:G9}, not 1.");
            throw table.Rows[^1].Error($"{cause} Add the missing class, or give more digits.");
        }

        // Maxima may well sum to more than 1.
        if (maxProbability is not null && !reachesOne)
        {
            var option = FormattableString.Invariant($"--max-probability {maxProbability}");
            throw table.Rows[^1].Error($"with {option}, the classes cannot sum to 1. List every class, or raise it.");
        }
    }

    private static long TestsOrZero(TableRow row) => row.IsBlank("tests") ? 0 : row.Count("tests");

    private static double ProbabilityOf(TableRow row)
    {
        var probability = row.Number("probability");
        if (probability <= 1)
        {
            return probability;
        }

        throw row.Error(
            $"the probability {row.Text("probability")} is above 1, so the probabilities cannot sum to 1. "
                + "Write a percentage with its % sign."
        );
    }
}
