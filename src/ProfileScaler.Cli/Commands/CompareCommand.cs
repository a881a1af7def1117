using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Reports;
using ProfileScaler.Reports.ProfileViews;
using ProfileScaler.Scaling;
using ProfileScaler.Scaling.Changes;

namespace ProfileScaler.Cli.Commands;

/// <summary>
/// The command <c>compare</c>, which prints the scale factor from a test profile to a field profile, and the bounds
/// that follow. It fails if one of its gates does.
/// </summary>
internal sealed class CompareCommand : ToolCommand
{
    private readonly ProfileOption test = ProfileOption.Test();
    private readonly FieldOption field = new();
    private readonly Option<string[]> modules = CommonFlags.Modules();
    private readonly Option<double?> faults = CommonFlags.Faults();
    private readonly Option<double?> confidence = CommonFlags.Confidence();
    private readonly ScaleGate gate = new();
    private readonly BoundGates boundGates = new();
    private readonly ChangeOptions changeOptions = new();
    private readonly Option<EvidenceModel> model = CommonFlags.By(
        "The model for the gates on the bound (default: the larger bound)."
    );
    private readonly ProfileInputs inputs = new();

    public CompareCommand()
        : base(
            "compare",
            "Rescale the reliability bound from a test profile to a field profile.",
            "--test test.psprof --field field.psprof --faults 10"
        ) =>
        AddAll([
            .. test.Symbols,
            .. field.Symbols,
            modules,
            faults,
            confidence,
            .. boundGates.Symbols,
            .. changeOptions.Symbols,
            model,
            gate.Limit,
            .. inputs.Symbols,
        ]);

    protected override int Execute(Invocation given)
    {
        boundGates.RequireInputs(given, given.Optional(faults), hasField: true);
        var testProfile = test.Read(given, inputs);
        var baseline = changeOptions.ReadBaseline(given, inputs);
        var fieldProfile = field.Read(given, inputs, testProfile, isChange: baseline is not null)!;
        var options = new ComparisonOptions
        {
            Modules = inputs.ReadAll(given, given.Repeated(modules), alreadyRead: testProfile.Name),
            Faults = given.Optional(faults),
            Confidence = given.ConfidenceOrDefault(confidence),
        };

        var comparison = Rescaling.Compare(testProfile, fieldProfile, options);
        var change = baseline is null ? null : ChangeAnalysis.Of(comparison, baseline);
        given.Terminal.WarnAll(comparison.Warnings);

        var by = given.Chosen(model);
        var sources = inputs.Sources(given, testProfile, fieldProfile);
        var changeView = change is null ? null : new ChangeView(change, by, sources, inputs.Top(given));
        List<GateVerdict> verdicts =
        [
            .. boundGates.Judge(given, comparison.RescaledBoundBy(by), comparison),
            .. changeOptions.Judge(given, change, by),
            .. gate.Limit.Judge(given, comparison.ScaleFactor),
        ];
        var view = new ComparisonView(comparison, sources, inputs.Top(given))
        {
            Change = changeView,
            GateFailed = GateVerdict.AnyFailed([.. verdicts, .. given.FailedOnEvidence()]),
        };
        Show(given, view, statesAssumedUse: true);
        return given.Announce(verdicts, changeOptions.Advice(given, change, by));
    }
}
