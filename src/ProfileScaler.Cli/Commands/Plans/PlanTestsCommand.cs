using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Plans;

/// <summary>
/// The command <c>plan tests</c>, which prints how many tests it takes to bound the probability of failure on demand
/// by a target.
/// </summary>
internal sealed class PlanTestsCommand : ToolCommand
{
    private readonly Option<double?> target = CommonFlags.Target().AsRequired();
    private readonly Option<long?> failures = Flags.Count(
        "--failures",
        "The number of failures to allow for (default 0).",
        least: 0
    );
    private readonly Option<double?> confidence = CommonFlags.Confidence();

    public PlanTestsCommand()
        : base("tests", "Find the number of tests that a target takes.", "--target 1e-3 --confidence 99%") =>
        AddAll(target, failures, confidence);

    protected override int Execute(Invocation given)
    {
        var targetBound = given.Required(target)!.Value;
        var failuresAllowed = given.Optional(failures) ?? 0;
        var view = BlackBoxViews.Plan(targetBound, failuresAllowed, given.ConfidenceOrDefault(confidence));
        return Show(given, view);
    }
}
