using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Bounds;

internal sealed class BoundSystemCommand : ToolCommand
{
    private readonly SystemOptions model = new();
    private readonly Option<string> tests = Flags.Required(
        "--tests",
        "FILE",
        "A table with the columns component and tests, or a recorded profile."
    );
    private readonly Option<double?> confidence = Flags.Confidence();

    public BoundSystemCommand()
        : base("system", "Bound a system from the tests of its components.", "\"2oo3(a, b, c)\" --tests tests.csv") =>
        AddAll([tests, .. model.Symbols, confidence]);

    protected override int Execute(Invocation given)
    {
        given.Terminal.Progress("Bounding the system");
        var system = model.Read(given);
        var counts = system.TestsFrom(given.Get(tests));
        return Show(
            given,
            SystemBoundView.Of(
                SystemBounds.Of(system.Structure, counts, given.Level(confidence)),
                system.Structure,
                counts
            )
        );
    }
}
