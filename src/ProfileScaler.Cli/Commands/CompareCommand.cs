using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Reports.ProfileViews;
using ProfileScaler.Scaling;

namespace ProfileScaler.Cli.Commands;

internal sealed class CompareCommand : ToolCommand
{
    private readonly ProfileOption test = ProfileOption.Test();
    private readonly ProfileOption field = ProfileOption.Field();
    private readonly Option<string[]> modules = Flags.Modules();
    private readonly Option<double?> faults = Flags.Faults();
    private readonly Option<double?> confidence = Flags.Confidence();
    private readonly ScaleGate gate = new();
    private readonly ProfileInputs inputs = new();

    public CompareCommand()
        : base(
            "compare",
            "Rescale the reliability bound from a test profile to a field profile.",
            "--test test.psprof --field field.psprof --faults 10"
        ) => AddAll([.. test.Symbols, .. field.Symbols, modules, faults, confidence, gate.Limit, .. inputs.Symbols]);

    protected override int Execute(Invocation given)
    {
        var (tested, used) = (test.Read(given, inputs), field.Read(given, inputs));
        var comparison = Rescaling.Compare(
            tested,
            used,
            new ComparisonOptions
            {
                Modules = inputs.ReadAll(given, given.All(modules), besides: tested.Name),
                Faults = given.Find(faults),
                Confidence = given.Level(confidence),
            }
        );
        given.Terminal.WarnAll(comparison.Warnings);
        Show(given, new ComparisonView(comparison, inputs.Sources(given, tested, used), inputs.Top(given)));
        return gate.Check(given, comparison.ScaleFactor);
    }
}
