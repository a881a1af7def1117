using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Reports.ProfileViews;
using ProfileScaler.Scaling;

namespace ProfileScaler.Cli.Commands;

/// <summary>
/// The command <c>fair</c>, which prints the fair profile: the spread of testing under which no real use has a scale
/// factor above 1.
/// </summary>
internal sealed class FairCommand : ToolCommand
{
    private readonly Argument<string> path = new("profile") { Description = "A recorded profile of the tests." };
    private readonly Option<bool> dominance = Flags.Switch(
        "--dominance",
        "Use Bishop's dominance rule, not the whole-program optimum."
    );
    private readonly LimitOptions limits = new();
    private readonly ProfileInputs inputs = new();

    public FairCommand()
        : base(
            "fair",
            "Find the test profile under which no use scales the bound up.",
            "test.psprof --limits limits.json"
        ) => AddAll([path, dominance, .. limits.Symbols, .. inputs.Symbols]);

    protected override int Execute(Invocation given)
    {
        var profile = inputs.Read(given, given.Required(path));
        given.Terminal.Progress("Finding the fair profile");
        var rule = given.IsSet(dominance) ? FairRule.Dominance : FairRule.Optimum;
        var flowOptions = limits.Read(given);

        var fair = FairAnalysis.Analyze(profile, rule, flowOptions);
        given.Terminal.WarnAll(fair.Warnings);

        var sources = inputs.Sources(given, profile);
        return Show(given, new FairView(fair, sources, inputs.Top(given)));
    }
}
