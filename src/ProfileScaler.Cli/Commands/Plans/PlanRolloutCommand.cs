using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Plans;

internal sealed class PlanRolloutCommand : ToolCommand
{
    private readonly Option<long?> tests = Flags.Count(
        "--tests",
        "The number of tests so far.",
        least: 0,
        required: true
    );
    private readonly Option<long?> failures = Flags.Failures();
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
    private readonly Option<double?> confidence = Flags.Confidence();

    public PlanRolloutCommand()
        : base(
            "rollout",
            "Give the risk of deploying after some tests, and phases that limit it.",
            "--tests 500 --runs 500000 --risk 20%"
        ) => AddAll(tests, failures, runs, risk, fewerThan, target, confidence);

    protected override int Execute(Invocation given)
    {
        given.Terminal.Progress("Planning the rollout");
        return Show(
            given,
            RolloutView.Of(
                new Rollout(given.Get(tests)!.Value, given.Find(failures) ?? 0),
                new RolloutQuestion(
                    given.Get(runs)!.Value,
                    given.Level(confidence),
                    given.Find(risk),
                    given.Find(fewerThan),
                    given.Find(target)
                )
            )
        );
    }
}
