using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Reports.ProfileViews;
using ProfileScaler.Scaling;

namespace ProfileScaler.Cli.Commands;

internal sealed class WorstCaseCommand : ToolCommand
{
    private readonly ProfileOption test = ProfileOption.Test();
    private readonly Option<string[]> modules = Flags.Modules();
    private readonly LimitOptions limits = new();
    private readonly Option<string?> template = Flags.Optional(
        "--write-limits",
        "FILE",
        "Write a limits file to fill in, or add to the one given with --limits."
    );
    private readonly ScaleGate gate = new();
    private readonly ProfileInputs inputs = new();

    public WorstCaseCommand()
        : base(
            "worst-case",
            "Bound the scale factor under any field profile.",
            "--test test.psprof --write-limits limits.json"
        ) => AddAll([.. test.Symbols, modules, .. limits.Symbols, template, gate.Limit, .. inputs.Symbols]);

    protected override int Execute(Invocation given)
    {
        var destination = given.Find(template);
        if (
            File.Exists(destination)
            && (
                limits.PathIn(given) is not { Length: > 0 } read
                || Path.GetFullPath(read) != Path.GetFullPath(destination)
            )
        )
        {
            throw new BadInputException(
                $"{destination} exists. To add to it and keep its limits, give it with --limits as well."
            );
        }

        var tested = test.Read(given, inputs);
        var worst = WorstCaseAnalysis.Analyze(
            tested,
            inputs.ReadAll(given, given.All(modules), besides: tested.Name),
            limits.Read(given)
        );
        given.Terminal.WarnAll(worst.Warnings);
        if (destination is not null)
        {
            worst.WriteLimits(destination);
            given.Terminal.Say($"Wrote {destination}.");
        }

        Show(given, new WorstCaseView(worst, inputs.Sources(given, tested), inputs.Top(given)));
        return gate.Check(given, worst.Tightest);
    }
}
