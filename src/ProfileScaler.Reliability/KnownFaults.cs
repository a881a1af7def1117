using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability;

/// <summary>A fault whose failure rates are known, per demand or per unit of time.</summary>
/// <param name="Name">Its name in the user's table.</param>
/// <param name="TestRate">λ: how often it fails under test, which is how soon it is found.</param>
/// <param name="FieldRate">λ′: how often it fails in the field, if it is still there.</param>
internal sealed record KnownFault(string Name, double TestRate, double FieldRate)
{
    /// <summary>
    /// The chance that it has not yet been found: e^(−λT). For whole tests the chance is (1 − λ)^T, which is lower.
    /// </summary>
    public double Survival(double testing) => Math.Exp(-TestRate * testing);
}

/// <summary>
/// The expected growth of reliability when each of some known faults is fixed as it is found. Each fault adds its
/// rate times its chance of surviving the tests. Bishop (2002), eqs. 13 and 14.
/// </summary>
/// <param name="Faults">At least one fault.</param>
/// <param name="ArePerDemand">Whether the rates are probabilities per demand, and not rates per unit of time.</param>
internal sealed record KnownFaults(IReadOnlyList<KnownFault> Faults, bool ArePerDemand)
{
    public static readonly string[] Columns = ["fault", "test_rate", "field_rate"];

    /// <exception cref="BadInputException">A name is repeated, or a probability is above 1.</exception>
    public static KnownFaults Of(Table table, bool arePerDemand)
    {
        double RateOf(TableRow row, string column)
        {
            var rate = row.Number(column);
            if (arePerDemand && rate > 1)
            {
                throw row.Error(
                    $"the {column} {row.Text(column)} is above 1, so it is no probability per demand. "
                        + "For rates per unit of time, give --time."
                );
            }

            return rate;
        }

        table.RequireUnique("fault");
        var faults = table.Rows.Select(row => new KnownFault(
            row.Text("fault"),
            RateOf(row, "test_rate"),
            RateOf(row, "field_rate")
        ));
        return new KnownFaults([.. faults], arePerDemand);
    }

    /// <summary>θ(T) = Σ λ·e^(−λT): the expected failure rate under test, after an amount of testing.</summary>
    public double UnderTest(double testing) => Total(fault => fault.TestRate * fault.Survival(testing));

    /// <summary>θ′(T) = Σ λ′·e^(−λT): the expected failure rate in the field, after an amount of testing.</summary>
    public double InField(double testing) => Total(fault => fault.FieldRate * fault.Survival(testing));

    /// <summary>The fault that adds most to <see cref="InField"/>.</summary>
    public KnownFault Worst(double testing) => Faults.MaxBy(fault => fault.FieldRate * fault.Survival(testing))!;

    // Faults that fail on the same demands are counted twice, which errs high, and can take the sum past 1.
    private double Total(Func<KnownFault, double> term)
    {
        var sum = Faults.Sum(term);
        return ArePerDemand ? Math.Min(1, sum) : sum;
    }
}
