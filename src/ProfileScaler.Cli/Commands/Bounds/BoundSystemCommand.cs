using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Bounds;

/// <summary>
/// The command <c>bound system</c>, which prints a confidence bound on a system's probability of failure on demand,
/// from its structure and the tests of its components.
/// </summary>
internal sealed class BoundSystemCommand : ToolCommand
{
    private readonly SystemOptions model = new();
    private readonly Option<string> tests = Flags.Required(
        "--tests",
        "FILE",
        "A table with the columns component and tests, or a recorded profile."
    );
    private readonly Option<double?> confidence = CommonFlags.Confidence();

    public BoundSystemCommand()
        : base("system", "Bound a system from the tests of its components.", "\"2oo3(a, b, c)\" --tests tests.csv") =>
        AddAll([tests, .. model.Symbols, confidence]);

    protected override int Execute(Invocation given)
    {
        given.Terminal.Progress("Bounding the system");
        var system = model.Read(given);
        var testCounts = system.TestsFrom(given.Required(tests));
        var bound = SystemBounds.Of(system.Structure, testCounts, given.ConfidenceOrDefault(confidence));
        return Show(given, SystemBoundView.Of(bound, system.Structure, testCounts));
    }
}
