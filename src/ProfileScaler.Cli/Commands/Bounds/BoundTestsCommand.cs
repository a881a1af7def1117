using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Bounds;

/// <summary>
/// The command <c>bound tests</c>, which prints a confidence bound on the probability of failure on demand, from a
/// number of tests and of failures among them.
/// </summary>
internal sealed class BoundTestsCommand : ToolCommand
{
    private readonly Option<long?> tests = Flags.Count("--tests", "The number of tests.", least: 0, required: true);
    private readonly Option<long?> failures = CommonFlags.Failures();
    private readonly Option<double?> confidence = CommonFlags.Confidence();
    private readonly Option<bool> twoSided = CommonFlags.TwoSided();

    public BoundTestsCommand()
        : base(
            "tests",
            "Bound the probability of failure from tests that follow real use.",
            "--tests 4603 --confidence 99%"
        ) => AddAll(tests, failures, confidence, twoSided);

    protected override int Execute(Invocation given)
    {
        var testCount = given.Required(tests)!.Value;
        var failureCount = given.Optional(failures) ?? 0;
        var view = BlackBoxViews.Bound(
            testCount,
            failureCount,
            given.ConfidenceOrDefault(confidence),
            given.IsSet(twoSided)
        );
        return Show(given, view);
    }
}
