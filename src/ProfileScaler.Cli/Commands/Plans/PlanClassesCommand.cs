using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Plans;

/// <summary>
/// The command <c>plan classes</c>, which prints how many tests each class of demand needs for the bound to reach a
/// target.
/// </summary>
internal sealed class PlanClassesCommand : ToolCommand
{
    private readonly Argument<string> path = new("table")
    {
        Description = "A table with the columns class and probability, and tests for those already done.",
    };
    private readonly Option<double?> target = CommonFlags.Target().AsRequired();
    private readonly Option<double?> uncertainty = CommonFlags.Uncertainty();
    private readonly Option<long?> minTests = Flags.Count(
        "--min-tests",
        "Raise every class to this many tests.",
        least: 0
    );
    private readonly Option<double?> maxProbability = Flags.Number(
        "--max-probability",
        "P",
        "Plan knowing only that no class is more likely than this.",
        probability => probability is > 0 and <= 1,
        "a probability above 0"
    );
    private readonly Option<double?> confidence = CommonFlags.Confidence();
    private readonly Option<DecimalMark> decimalMark = CommonFlags.Decimal();

    public PlanClassesCommand()
        : base(
            "classes",
            "Find the tests that each class of demand takes.",
            "classes.csv --target 1e-3 --uncertainty 0.01"
        ) => AddAll(path, target, uncertainty, minTests, maxProbability, confidence, decimalMark);

    protected override int Execute(Invocation given)
    {
        given.Terminal.Progress("Planning the tests");
        var classes = ClassTable.ReadForPlan(
            given.Required(path),
            given.Optional(decimalMark),
            given.Optional(maxProbability)
        );
        given.Terminal.WarnAll(classes.Warnings);
        var plan = new ClassPlan(given.Required(target)!.Value, given.ConfidenceOrDefault(confidence))
        {
            Uncertainty = given.Optional(uncertainty) ?? 0,
            MinimumTests = given.Optional(minTests) ?? 0,
        };
        return Show(given, ClassViews.Plan(classes, plan));
    }
}
