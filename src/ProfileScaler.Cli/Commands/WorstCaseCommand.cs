using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Reports.ProfileViews;
using ProfileScaler.Scaling;

namespace ProfileScaler.Cli.Commands;

/// <summary>
/// The command <c>worst-case</c>, which prints upper bounds on the scale factor under any field profile. It fails if
/// the tightest bound does not pass <c>--max-scale</c>. A field profile that exceeds a maximum rate withdraws the
/// bounds.
/// </summary>
internal sealed class WorstCaseCommand : ToolCommand
{
    private readonly ProfileOption test = ProfileOption.Test();
    private readonly FieldOption field = new(required: false);
    private readonly Option<string[]> modules = CommonFlags.Modules();
    private readonly LimitOptions limits = new();
    private readonly Option<string?> writeLimits = Flags.Optional(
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
        ) =>
        AddAll([
            .. test.Symbols,
            .. field.Symbols,
            modules,
            .. limits.Symbols,
            writeLimits,
            gate.Limit,
            .. inputs.Symbols,
        ]);

    protected override int Execute(Invocation given)
    {
        var destination = given.Optional(writeLimits);
        RequireNoLimitsLost(destination, limits.FilePath(given));

        var testProfile = test.Read(given, inputs);
        var moduleProfiles = inputs.ReadAll(given, given.Repeated(modules), alreadyRead: testProfile.Name);
        var fieldProfile = field.Read(given, inputs, testProfile);
        var flowOptions = limits.Read(given);

        var worst = WorstCaseAnalysis.Analyze(testProfile, moduleProfiles, flowOptions);
        if (fieldProfile is not null)
        {
            worst = worst.HeldAgainst(fieldProfile);
        }

        given.Terminal.WarnAll(worst.Warnings);
        if (destination is not null)
        {
            worst.WriteLimits(destination);
            given.Terminal.Say($"Wrote {destination}.");
        }

        var sources = inputs.Sources(given, testProfile);
        Show(given, new WorstCaseView(worst, sources, inputs.Top(given)));
        return gate.Check(given, worst.Tightest);
    }

    /// <summary>Refuses to overwrite a limits file unless it is also being read, which keeps its entries.</summary>
    private static void RequireNoLimitsLost(string? pathToWrite, string? pathToRead)
    {
        if (!File.Exists(pathToWrite))
        {
            return;
        }

        var isAlsoRead =
            !string.IsNullOrEmpty(pathToRead) && Path.GetFullPath(pathToRead) == Path.GetFullPath(pathToWrite);
        if (!isAlsoRead)
        {
            throw new BadInputException(
                $"{pathToWrite} exists. To add to it and keep its limits, give it with --limits as well."
            );
        }
    }
}
