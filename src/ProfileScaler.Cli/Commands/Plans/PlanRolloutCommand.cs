using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Plans;

/// <summary>
/// The command <c>plan rollout</c>, which prints the risk of failure in the runs to come, given the tests so far, and
/// phases of deployment that limit that risk.
/// </summary>
internal sealed class PlanRolloutCommand : ToolCommand
{
    private readonly Option<long?> tests = Flags.Count(
        "--tests",
        "The number of tests so far.",
        least: 0,
        required: true
    );
    private readonly Option<long?> failures = CommonFlags.Failures();
    private readonly Option<long?> runs = Flags.Count("--runs", "The number of runs to come.", required: true);
    private readonly Option<double?> risk = Flags.Probability(
        "--risk",
        "X",
        "The chance of a failure to allow in each phase."
    );
    private readonly Option<long?> fewerThan = Flags.Count(
        "--fewer-than",
        "Also give the chance of fewer failures than this."
    );
    private readonly Option<double?> target = Flags.Probability(
        "--target",
        "Q",
        "Also give the chance that the failure probability is at most this."
    );
    private readonly Option<double?> confidence = CommonFlags.Confidence();

    public PlanRolloutCommand()
        : base(
            "rollout",
            "Give the risk of deploying after some tests, and phases that limit it.",
            "--tests 500 --runs 500000 --risk 20%"
        ) => AddAll(tests, failures, runs, risk, fewerThan, target, confidence);

    protected override int Execute(Invocation given)
    {
        given.Terminal.Progress("Planning the rollout");
        var testCount = given.Required(tests)!.Value;
        var failureCount = given.Optional(failures) ?? 0;
        var rollout = new Rollout(testCount, failureCount);
        var question = new RolloutQuestion(
            given.Required(runs)!.Value,
            given.ConfidenceOrDefault(confidence),
            given.Optional(risk),
            given.Optional(fewerThan),
            given.Optional(target)
        );
        return Show(given, RolloutView.Of(rollout, question));
    }
}
