using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Reports;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Cli.Commands;

internal sealed class ReportCommand : ToolCommand
{
    private readonly Option<string> destination = Flags.Required(
        "--out",
        "FILE",
        "The .html page or .md summary to write."
    );
    private readonly AdviceOptions analysis = new();
    private readonly Option<double?> confidence = Flags.Confidence();
    private readonly Option<string[]> results = Flags.Repeated(
        "--result",
        "FILE",
        "The saved --json output of 'bound' or 'plan'."
    );
    private readonly ScaleGate gate = new();
    private readonly ProfileInputs inputs = new();

    public ReportCommand()
        : base(
            "report",
            "Write a report for a developer or an assessor.",
            "--test test.psprof --field field.psprof --out report.html",
            printsResult: false
        ) =>
        AddAll([
            destination,
            .. analysis.Symbols,
            confidence,
            results,
            gate.Limit,
            .. inputs.Symbols.Where(symbol => symbol.Name != "--top"),
        ]);

    protected override int Execute(Invocation given)
    {
        var report = new ReportInputs(analysis.Read(given, inputs))
        {
            Confidence = given.Level(confidence),
            Results = given.All(results),
            SourceFolders = inputs.SourceFolders(given),
        };
        given.Terminal.Progress("Writing the report");
        var scaleFactor = Report.Write(report, given.Get(destination), given.Terminal.Warn);
        given.Terminal.Output.WriteLine(PlainText.Visible($"Wrote {Path.GetFullPath(given.Get(destination))}"));
        return gate.Check(given, scaleFactor);
    }
}
