using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability;

/// <summary>A table with the columns <c>class,tests,probability</c>.</summary>
internal sealed record ClassTable(Table Table, DemandClass[] Classes)
{
    private const double SumTolerance = 1e-6;

    public string Name(int index) => Table.Rows[index].Text("class");

    /// <summary>Reads the classes of a bound.</summary>
    public static ClassTable Read(string path, DecimalMark decimalMark) =>
        Of(Table.Read(path, ["class", "tests", "probability"], decimalMark), row => row.Count("tests"), null);

    /// <summary>Reads the classes of a plan, for which tests are optional, and so are probabilities if only their maximum is known.</summary>
    public static ClassTable ReadForPlan(string path, DecimalMark decimalMark, double? maxProbability) =>
        Of(
            Table.Read(path, maxProbability is null ? ["class", "probability"] : ["class"], decimalMark),
            row => row.IsBlank("tests") ? 0 : row.Count("tests"),
            maxProbability
        );

    private static ClassTable Of(Table table, Func<TableRow, long> tests, double? maxProbability)
    {
        table.RequireUnique("class");
        DemandClass[] classes =
        [
            .. table.Rows.Select(row => new DemandClass(tests(row), maxProbability ?? Probability(row))),
        ];
        var sum = classes.Sum(entry => entry.Probability);
        return sum >= 1 - SumTolerance && (sum <= 1 + SumTolerance || maxProbability is not null)
            ? new ClassTable(table, classes)
            : throw table
                .Rows[^1]
                .Error(
                    maxProbability is null
                        ? FormattableString.Invariant(
                            $"the probabilities sum to {sum:G9}, not 1. Add the missing class, or give more digits."
                        )
                        : FormattableString.Invariant(
                            $"with --max-probability {maxProbability}, the classes cannot sum to 1. List every class, or raise it."
                        )
                );
    }

    private static double Probability(TableRow row) =>
        row.Number("probability") is <= 1 and var probability
            ? probability
            : throw row.Error(
                $"the probability {row.Text("probability")} is above 1, so the probabilities cannot sum to 1. Write a percentage with its % sign."
            );
}
