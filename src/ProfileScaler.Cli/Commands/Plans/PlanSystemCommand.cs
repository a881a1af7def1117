using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Plans;

internal sealed class PlanSystemCommand : ToolCommand
{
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
    private readonly Option<string?> done = Flags.Optional(
        "--tests",
        "DONE",
        "A table of the tests already done: component,tests."
    );
    private readonly Option<string?> costs = Flags.Optional(
        "--costs",
        "CSV",
        "A table of the cost of one test: component,cost."
    );
    private readonly Option<double?> confidence = Flags.Confidence();
    private readonly Option<double?> timeLimit = Flags.Number(
        "--time-limit",
        "S",
        "Seconds to search for the best whole plan (default 3).",
        seconds => seconds is >= 0 and <= 1e6,
        "seconds from 0 to 1e6"
    );

    public PlanSystemCommand()
        : base("system", "Divide tests among a system's components.", "\"2oo3(a, b, c)\" --budget 30000") =>
        AddAll([budget, target, done, costs, .. system.Symbols, confidence, timeLimit]);

    protected override int Execute(Invocation given)
    {
        if (given.Find(budget).HasValue == given.Find(target).HasValue)
        {
            throw new BadInputException(
                "Give either --budget N, for the best plan within it, or --target Q, for the least budget that reaches it."
            );
        }

        var model = system.Read(given);
        var defaults = new SystemPlanOptions();
        var options = new SystemPlanOptions
        {
            TestsDone = given.Find(done) is { } donePath ? [.. model.TestsFrom(donePath)] : null,
            Costs = given.Find(costs) is { } costsPath ? [.. model.CostsFrom(costsPath)] : null,
            Confidence = given.Find(confidence) ?? defaults.Confidence,
            TimeLimit = given.Find(timeLimit) is { } seconds ? TimeSpan.FromSeconds(seconds) : defaults.TimeLimit,
        };
        given.Terminal.Progress("Planning the tests");
        var plans = given.Find(budget) is { } most
            ? SystemPlanner.ForBudget(model.Structure, most, options)
            : SystemPlanner.ForTarget(model.Structure, given.Find(target)!.Value, options);
        var view = new SystemPlanView(plans, model.Structure.Components, options, given.Find(target));
        given.Terminal.WarnAll([.. view.Warnings]);
        return Show(given, view);
    }
}
