using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Bounds;

internal sealed class BoundGrowthCommand : ToolCommand
{
    private readonly Option<double?> faults = Flags.Faults().AsRequired();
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

    protected override int Execute(Invocation given) =>
        Show(
            given,
            (given.Find(tests), given.Find(time)) switch
            {
                ({ } count, null) => BlackBoxViews.Growth(given.Get(faults)!.Value, count),
                (null, { } span) => BlackBoxViews.Growth(given.Get(faults)!.Value, span),
                _ => throw new BadInputException("Give either --tests N or --time T."),
            }
        );
}
