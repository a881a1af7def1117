using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Bounds;

internal sealed class BoundClassesCommand : ToolCommand
{
    private readonly Argument<string> path = new("table")
    {
        Description = "A table with the columns class, tests and probability.",
    };
    private readonly Option<double?> uncertainty = Flags.Uncertainty();
    private readonly Option<double?> confidence = Flags.Confidence();
    private readonly Option<DecimalMark> decimalMark = Flags.Decimal();

    public BoundClassesCommand()
        : base(
            "classes",
            "Bound it when classes of demand are used in other shares than they were tested.",
            "classes.csv --uncertainty 0.01"
        ) => AddAll(path, uncertainty, confidence, decimalMark);

    protected override int Execute(Invocation given)
    {
        given.Terminal.Progress("Bounding the classes");
        var classes = ClassTable.Read(given.Get(path), given.Find(decimalMark));
        given.Terminal.WarnAll(classes.Table.Warnings);
        return Show(given, ClassViews.Bound(classes, given.Level(confidence), given.Find(uncertainty)));
    }
}
