using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Plans;

/// <summary>
/// The command <c>plan system</c>, which divides tests among a system's components: either for the best bound within
/// a budget, or for the least budget that reaches a target.
/// </summary>
internal sealed class PlanSystemCommand : ToolCommand
{
    private const double LongestSearchSeconds = 1e6;

    private readonly SystemOptions system = new();
    private readonly Option<double?> budget = Flags.Positive(
        "--budget",
        "N",
        "The tests to divide or, with --costs, the most to spend."
    );
    private readonly Option<double?> target = Flags.Probability(
        "--target",
        "Q",
        "The probability of failure on demand to show."
    );
    private readonly Option<string?> testsDone = Flags.Optional(
        "--tests",
        "DONE",
        "A table of the tests already done: component,tests."
    );
    private readonly Option<string?> costs = Flags.Optional(
        "--costs",
        "CSV",
        "A table of the cost of one test: component,cost."
    );
    private readonly Option<double?> confidence = CommonFlags.Confidence();
    private readonly Option<double?> timeLimit = Flags.Number(
        "--time-limit",
        "S",
        "Seconds to search for the best whole plan (default 3).",
        seconds => seconds is >= 0 and <= LongestSearchSeconds,
        "seconds from 0 to 1e6"
    );

    public PlanSystemCommand()
        : base("system", "Divide tests among a system's components.", "\"2oo3(a, b, c)\" --budget 30000") =>
        AddAll([budget, target, testsDone, costs, .. system.Symbols, confidence, timeLimit]);

    protected override int Execute(Invocation given)
    {
        var givenBudget = given.Optional(budget);
        var givenTarget = given.Optional(target);
        var hasExactlyOneGoal = givenBudget.HasValue != givenTarget.HasValue;
        if (!hasExactlyOneGoal)
        {
            throw new BadInputException(
                "Give either --budget N, for the best plan within it, "
                    + "or --target Q, for the least budget that reaches it."
            );
        }

        var model = system.Read(given);
        var options = ReadPlanOptions(given, model);

        given.Terminal.Progress("Planning the tests");
        var plans = givenBudget.HasValue
            ? SystemPlanner.ForBudget(model.Structure, givenBudget.Value, options)
            : SystemPlanner.ForTarget(model.Structure, givenTarget!.Value, options);

        var view = new SystemPlanView(plans, model.Structure.Components, options, givenTarget);
        given.Terminal.WarnAll([.. view.Warnings]);
        return Show(given, view);
    }

    private SystemPlanOptions ReadPlanOptions(Invocation given, SystemInput model)
    {
        var testsDonePath = given.Optional(testsDone);
        var testCounts = testsDonePath is null ? null : model.TestsFrom(testsDonePath);
        var costsPath = given.Optional(costs);
        var testCosts = costsPath is null ? null : model.CostsFrom(costsPath);
        var seconds = given.Optional(timeLimit);

        var defaults = new SystemPlanOptions();
        return new SystemPlanOptions
        {
            TestsDone = testCounts is null ? null : [.. testCounts],
            Costs = testCosts is null ? null : [.. testCosts],
            Confidence = given.Optional(confidence) ?? defaults.Confidence,
            TimeLimit = seconds is null ? defaults.TimeLimit : TimeSpan.FromSeconds(seconds.Value),
        };
    }
}
