using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Bounds;

internal sealed class BoundTestsCommand : ToolCommand
{
    private readonly Option<long?> tests = Flags.Count("--tests", "The number of tests.", least: 0, required: true);
    private readonly Option<long?> failures = Flags.Failures();
    private readonly Option<double?> confidence = Flags.Confidence();

    public BoundTestsCommand()
        : base(
            "tests",
            "Bound the probability of failure from tests that follow real use.",
            "--tests 4603 --confidence 99%"
        ) => AddAll(tests, failures, confidence);

    protected override int Execute(Invocation given) =>
        Show(given, BlackBoxViews.Bound(given.Get(tests)!.Value, given.Find(failures) ?? 0, given.Level(confidence)));
}
