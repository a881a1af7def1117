using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Reports;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Reports.ReportDocument;

namespace ProfileScaler.Cli.Commands;

/// <summary>
/// The command <c>report</c>, which writes the analyses to one HTML, Markdown or SARIF file. It fails if one of its
/// gates does; with no field profile, the worst case is what must pass.
/// </summary>
internal sealed class ReportCommand : ToolCommand
{
    private readonly Option<string> destination = Flags.Required(
        "--out",
        "FILE",
        "The .html page, .md summary or .sarif findings to write."
    );
    private readonly AdviceOptions analysis = new(
        "The model to rank by (default: reach, where known), and for gates (default: the larger bound)."
    );
    private readonly Option<double?> confidence = CommonFlags.Confidence();
    private readonly Option<string[]> results = Flags.Repeated(
        "--result",
        "FILE",
        "The saved --json output of 'bound' or 'plan'."
    );
    private readonly ScaleGate gate = new();
    private readonly BoundGates boundGates = new();
    private readonly ChangeOptions changeOptions = new();
    private readonly ProfileInputs inputs = new();

    public ReportCommand()
        : base(
            "report",
            "Write a report for a developer or an assessor.",
            "--test test.psprof --field field.psprof --out report.html",
            printsResult: false
        )
    {
        // The option --top applies only to lists that are printed in the terminal.
        var inputsWithoutTop = inputs.Symbols.Where(symbol => symbol.Name != "--top");
        AddAll([
            destination,
            .. analysis.Symbols,
            confidence,
            results,
            .. boundGates.Symbols,
            .. changeOptions.Symbols,
            gate.Limit,
            .. inputsWithoutTop,
        ]);
    }

    protected override int Execute(Invocation given)
    {
        var analysisOptions = analysis.Read(given, inputs, isChange: changeOptions.HasBaseline(given));
        var baseline = changeOptions.ReadBaseline(given, inputs);
        given.Profiles.RequireScopeMatched();
        boundGates.RequireInputs(given, analysisOptions.Faults, hasField: analysisOptions.Field is not null);
        var report = new ReportInputs(analysisOptions)
        {
            Confidence = given.ConfidenceOrDefault(confidence),
            Baseline = baseline,
            Results = given.Repeated(results),
            SourceFolders = inputs.SourceFolders(given),
            ReadingWarnings = given.Terminal.Warnings,
            Judge = found => [.. Judge(given, found), .. given.FailedOnEvidence()],
        };

        given.Terminal.Progress("Writing the report");
        var path = given.Required(destination);
        var findings = Report.WriteFindings(report, path, given.Terminal.Warn);
        given.Terminal.Output.WriteLine(PlainText.Visible($"Wrote {Path.GetFullPath(path)}"));
        return given.Announce(Judge(given, findings), changeOptions.Advice(given, findings.Change, analysisOptions.By));
    }

    private List<GateVerdict> Judge(Invocation given, Findings findings) =>
        [
            .. boundGates.Judge(given, findings.BoundBy(findings.Options.By), findings.Comparison),
            .. changeOptions.Judge(given, findings.Change, findings.Options.By),
            .. gate.Limit.Judge(given, findings.ScaleFactor),
        ];
}
