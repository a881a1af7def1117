using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Input.Numbers;
using ProfileScaler.Input.Tables;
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
    private readonly Option<double?> multiple = Flags.Number(
        "--multiple",
        "M",
        "Let each phase be this many times the one before, starting from the tests.",
        factor => factor > 1,
        "a number above 1, such as 10"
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
    private readonly Option<double?> above = Flags.Probability(
        "--above",
        "A",
        "With --target, also give the chance that it lies between this and the target."
    );
    private readonly Option<string?> prior = Flags.Optional(
        "--prior",
        "uniform|jeffreys|A,B",
        "The belief before the tests, as a Beta distribution. The default is uniform."
    );
    private readonly Option<double?> confidence = CommonFlags.Confidence();
    private readonly Option<bool> twoSided = CommonFlags.TwoSided();

    public PlanRolloutCommand()
        : base(
            "rollout",
            "Give the risk of deploying after some tests, and phases that limit it.",
            "--tests 500 --runs 500000 --risk 20%"
        ) => AddAll(tests, failures, runs, risk, multiple, fewerThan, target, above, prior, confidence, twoSided);

    protected override int Execute(Invocation given)
    {
        given.Terminal.Progress("Planning the rollout");
        var testCount = given.Required(tests)!.Value;
        var failureCount = given.Optional(failures) ?? 0;
        var rollout = new Rollout(testCount, failureCount, PriorFrom(given.Optional(prior)));
        var question = new RolloutQuestion(
            given.Required(runs)!.Value,
            given.ConfidenceOrDefault(confidence),
            given.Optional(risk),
            given.Optional(fewerThan),
            given.Optional(target)
        )
        {
            Multiple = given.Optional(multiple),
            TwoSided = given.IsSet(twoSided),
            Above = given.Optional(above),
        };
        if (question.Above is not null && (question.Target is null || question.Target <= question.Above))
        {
            throw new BadInputException(
                "--above is the lower end of an interval. Give a higher --target as its upper end."
            );
        }

        return Show(given, RolloutView.Of(rollout, question, given.Terminal.Warn));
    }

    private static BetaPrior PriorFrom(string? text)
    {
        if (text is null || text.Equals("uniform", StringComparison.OrdinalIgnoreCase))
        {
            return BetaPrior.Uniform;
        }

        if (text.Equals("jeffreys", StringComparison.OrdinalIgnoreCase))
        {
            return BetaPrior.Jeffreys;
        }

        BadInputException Refusal() =>
            new($"--prior takes uniform, jeffreys or two numbers such as 0.5,200, not {Messages.Quote(text)}.");

        double Parameter(string part) => NumberText.TryParseOption(part, out var number) ? number : throw Refusal();

        var parts = text.Split(',');
        return parts.Length == 2 ? new BetaPrior(Parameter(parts[0]), Parameter(parts[1])) : throw Refusal();
    }
}
