using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Bounds;

/// <summary>
/// The command <c>bound classes</c>, which prints a confidence bound on the probability of failure on demand, from
/// the tests of each class of demand and its share of real use.
/// </summary>
internal sealed class BoundClassesCommand : ToolCommand
{
    private readonly Argument<string> path = new("table")
    {
        Description = "A table with the columns class, tests and probability, and perhaps uncertainty.",
    };
    private readonly Option<double?> uncertainty = CommonFlags.Uncertainty();
    private readonly Option<double?> confidence = CommonFlags.Confidence();
    private readonly Option<DecimalMark> decimalMark = CommonFlags.Decimal();

    public BoundClassesCommand()
        : base(
            "classes",
            "Bound it when classes of demand are used in other shares than they were tested.",
            "classes.csv --uncertainty 0.01"
        ) => AddAll(path, uncertainty, confidence, decimalMark);

    protected override int Execute(Invocation given)
    {
        given.Terminal.Progress("Bounding the classes");
        var classes = ClassTable.Read(given.Required(path), given.Optional(decimalMark));
        given.Terminal.WarnAll(classes.Warnings);
        var view = ClassViews.Bound(classes, given.ConfidenceOrDefault(confidence), given.Optional(uncertainty));
        return Show(given, view);
    }
}
