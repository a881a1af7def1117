using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Plans;

internal sealed class PlanClassesCommand : ToolCommand
{
    private readonly Argument<string> path = new("table")
    {
        Description = "A table with the columns class and probability, and tests for those already done.",
    };
    private readonly Option<double?> target = Flags.Target().AsRequired();
    private readonly Option<double?> uncertainty = Flags.Uncertainty();
    private readonly Option<long?> minimum = Flags.Count(
        "--min-tests",
        "Raise every class to this many tests.",
        least: 0
    );
    private readonly Option<double?> maximum = Flags.Number(
        "--max-probability",
        "P",
        "Plan knowing only that no class is more likely than this.",
        p => p is > 0 and <= 1,
        "a probability above 0"
    );
    private readonly Option<double?> confidence = Flags.Confidence();
    private readonly Option<DecimalMark> decimalMark = Flags.Decimal();

    public PlanClassesCommand()
        : base(
            "classes",
            "Find the tests that each class of demand takes.",
            "classes.csv --target 1e-3 --uncertainty 0.01"
        ) => AddAll(path, target, uncertainty, minimum, maximum, confidence, decimalMark);

    protected override int Execute(Invocation given)
    {
        given.Terminal.Progress("Planning the tests");
        var classes = ClassTable.ReadForPlan(given.Get(path), given.Find(decimalMark), given.Find(maximum));
        given.Terminal.WarnAll(classes.Table.Warnings);
        var plan = new ClassPlan(given.Get(target)!.Value, given.Level(confidence))
        {
            Uncertainty = given.Find(uncertainty) ?? 0,
            MinimumTests = given.Find(minimum) ?? 0,
        };
        return Show(given, ClassViews.Plan(classes, plan));
    }
}
