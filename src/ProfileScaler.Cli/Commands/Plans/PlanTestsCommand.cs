using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Plans;

internal sealed class PlanTestsCommand : ToolCommand
{
    private readonly Option<double?> target = Flags.Target().AsRequired();
    private readonly Option<long?> failures = Flags.Count(
        "--failures",
        "The number of failures to allow for (default 0).",
        least: 0
    );
    private readonly Option<double?> confidence = Flags.Confidence();

    public PlanTestsCommand()
        : base("tests", "Find the number of tests that a target takes.", "--target 1e-3 --confidence 99%") =>
        AddAll(target, failures, confidence);

    protected override int Execute(Invocation given) =>
        Show(given, BlackBoxViews.Plan(given.Get(target)!.Value, given.Find(failures) ?? 0, given.Level(confidence)));
}
