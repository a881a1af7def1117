using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Bounds;

/// <summary>
/// The command <c>bound growth</c>, which prints the worst case of reliability growth for a number of faults, after
/// either a number of tests or a time under test.
/// </summary>
internal sealed class BoundGrowthCommand : ToolCommand
{
    private readonly Option<double?> faults = CommonFlags.Faults().AsRequired();
    private readonly Option<long?> tests = Flags.Count("--tests", "The number of tests.");
    private readonly Option<double?> time = Flags.Positive(
        "--time",
        "T",
        "The time under test, for a program that runs continuously."
    );

    public BoundGrowthCommand()
        : base(
            "growth",
            "Give the worst case of reliability growth, when faults are fixed as found.",
            "--faults 10 --tests 1e6"
        ) => AddAll(faults, tests, time);

    protected override int Execute(Invocation given)
    {
        var faultCount = given.Required(faults)!.Value;
        var testCount = given.Optional(tests);
        var testTime = given.Optional(time);
        if (testCount is not null && testTime is null)
        {
            return Show(given, BlackBoxViews.Growth(faultCount, tests: testCount.Value));
        }

        if (testTime is not null && testCount is null)
        {
            return Show(given, BlackBoxViews.Growth(faultCount, time: testTime.Value));
        }

        throw new BadInputException("Give either --tests N or --time T.");
    }
}
