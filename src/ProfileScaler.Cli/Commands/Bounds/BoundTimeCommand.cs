using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Input.Tables;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Bounds;

/// <summary>
/// The command <c>bound time</c>, which prints a confidence bound on a failure rate, from the time for which each
/// component was tested and how much it is used.
/// </summary>
internal sealed class BoundTimeCommand : ToolCommand
{
    private readonly Argument<string> path = new("table")
    {
        Description = "A table with the columns component, time and usage.",
    };
    private readonly Option<double?> confidence = CommonFlags.Confidence();
    private readonly Option<DecimalMark> decimalMark = CommonFlags.Decimal();

    public BoundTimeCommand()
        : base("time", "Bound the failure rate of components that were tested for a time.", "components.csv") =>
        AddAll(path, confidence, decimalMark);

    protected override int Execute(Invocation given)
    {
        given.Terminal.Progress("Bounding the components");
        var table = Table.Read(given.Required(path), ["component", "time", "usage"], given.Optional(decimalMark));
        given.Terminal.WarnAll(table.Warnings);
        var view = ClassViews.Time(table, given.ConfidenceOrDefault(confidence));
        given.Terminal.WarnAll([.. TimeBoundView.Warnings(table)]);
        return Show(given, view);
    }
}
