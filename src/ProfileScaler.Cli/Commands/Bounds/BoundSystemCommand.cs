using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.ReliabilityViews;

namespace ProfileScaler.Cli.Commands.Bounds;

/// <summary>
/// The command <c>bound system</c>, which prints a confidence bound on a system's probability of failure on demand,
/// from its structure and the tests of its components, and on request their probabilities of hardware failure.
/// </summary>
internal sealed class BoundSystemCommand : ToolCommand
{
    private readonly SystemOptions model = new();
    private readonly Option<string> tests = Flags.Required(
        "--tests",
        "FILE",
        "A table with the columns component and tests, or a recorded profile."
    );
    private readonly Option<string[]> hardware = Flags.Repeated(
        "--hardware",
        "FILE",
        "Count hardware failures too, from a table with the columns component and probability, or an Open-PSA file."
    );
    private readonly Option<string[]> software = Flags.Repeated(
        "--software",
        "A,B,C",
        "With --hardware, the only components that have software. Without this, all do."
    );
    private readonly Option<double?> confidence = CommonFlags.Confidence();

    public BoundSystemCommand()
        : base("system", "Bound a system from the tests of its components.", "\"2oo3(a, b, c)\" --tests tests.csv") =>
        AddAll([tests, hardware, software, .. model.Symbols, confidence]);

    protected override int Execute(Invocation given)
    {
        given.Terminal.Progress("Bounding the system");
        var system = model.Read(given);
        if (given.Repeated(hardware).Length > 0)
        {
            return Show(given, WithHardware(system, given));
        }

        if (given.Repeated(software).Length > 0)
        {
            throw new BadInputException(
                "--software makes the other components hardware only. Give their probabilities with --hardware."
            );
        }

        var testCounts = system.TestsFrom(given.Required(tests));
        var bound = SystemBounds.Of(system.Structure, testCounts, given.ConfidenceOrDefault(confidence));
        return Show(given, SystemBoundView.Of(bound, system.Structure, testCounts));
    }

    private FormulaView WithHardware(SystemInput system, Invocation given)
    {
        var softwareLists = given.Repeated(software);
        if (softwareLists.Length > 0)
        {
            system = system.WithSoftwareOnlyIn(softwareLists.SelectMany(SystemOptions.SplitNames));
        }

        var testCounts = system.SoftwareTestsFrom(given.Required(tests));
        var probabilities = system.HardwareFrom(given.Repeated(hardware));
        var bound = CombinedBound.Of(
            system.Structure,
            testCounts,
            probabilities,
            given.ConfidenceOrDefault(confidence)
        );
        if (bound.NMin == 0 && softwareLists.Length == 0)
        {
            given.Terminal.Warn(
                "A component with no tests counts as untested software. "
                    + "If some are hardware only, name the others with --software."
            );
        }

        if (bound.IsCoarse)
        {
            given.Terminal.Warn(
                "The fault tree is too large to work out as a whole, so some of its gates were bounded from their "
                    + "inputs. The figures with hardware hold, but may be far higher than need be."
            );
        }

        return CombinedBoundView.Of(bound, system.Structure, testCounts, probabilities);
    }
}
