using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Input.Tables;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Bounds;

internal sealed class BoundTimeCommand : ToolCommand
{
    private readonly Argument<string> path = new("table")
    {
        Description = "A table with the columns component, time and usage.",
    };
    private readonly Option<double?> confidence = Flags.Confidence();
    private readonly Option<DecimalMark> decimalMark = Flags.Decimal();

    public BoundTimeCommand()
        : base("time", "Bound the failure rate of components that were tested for a time.", "components.csv") =>
        AddAll(path, confidence, decimalMark);

    protected override int Execute(Invocation given)
    {
        given.Terminal.Progress("Bounding the components");
        var table = Table.Read(given.Get(path), ["component", "time", "usage"], given.Find(decimalMark));
        given.Terminal.WarnAll(table.Warnings);
        return Show(given, ClassViews.Time(table, given.Level(confidence)));
    }
}
