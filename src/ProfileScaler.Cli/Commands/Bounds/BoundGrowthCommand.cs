using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Input.Tables;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Bounds;

/// <summary>
/// The command <c>bound growth</c>, which prints the worst case of reliability growth for a number of faults, or the
/// growth that is expected of faults with known rates, after either a number of tests or a time under test.
/// </summary>
internal sealed class BoundGrowthCommand : ToolCommand
{
    private readonly Option<double?> faults = CommonFlags.Faults();
    private readonly Option<string?> rates = Flags.Optional(
        "--rates",
        "TABLE",
        "In place of --faults, a table with the columns fault, test_rate and field_rate."
    );
    private readonly Option<long?> tests = Flags.Count("--tests", "The number of tests.");
    private readonly Option<double?> time = Flags.Positive(
        "--time",
        "T",
        "The time under test, for a program that runs continuously."
    );
    private readonly Option<DecimalMark> decimalMark = CommonFlags.Decimal();

    public BoundGrowthCommand()
        : base(
            "growth",
            "Give the worst case of reliability growth, when faults are fixed as found.",
            "--faults 10 --tests 1e6"
        ) => AddAll(faults, rates, tests, time, decimalMark);

    protected override int Execute(Invocation given)
    {
        var faultCount = given.Optional(faults);
        var ratesPath = given.Optional(rates);
        if ((faultCount is null) == (ratesPath is null))
        {
            throw new BadInputException("Give either --faults N or --rates TABLE.");
        }

        var testCount = given.Optional(tests);
        var testTime = given.Optional(time);
        if ((testCount is null) == (testTime is null))
        {
            throw new BadInputException("Give either --tests N or --time T.");
        }

        if (ratesPath is not null)
        {
            var table = Table.Read(ratesPath, KnownFaults.Columns, given.Optional(decimalMark));
            given.Terminal.WarnAll(table.Warnings);
            var known = KnownFaults.Of(table, arePerDemand: testCount is not null);
            return Show(given, GrowthCurveView.Of(known, testing: testCount ?? testTime!.Value));
        }

        var worstCase = testCount is not null
            ? BlackBoxViews.Growth(faultCount!.Value, tests: testCount.Value)
            : BlackBoxViews.Growth(faultCount!.Value, time: testTime!.Value);
        return Show(given, worstCase);
    }
}
