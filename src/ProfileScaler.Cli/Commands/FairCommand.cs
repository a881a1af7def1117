using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Reports.ProfileViews;
using ProfileScaler.Scaling;

namespace ProfileScaler.Cli.Commands;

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
        var profile = inputs.Read(given, given.Get(path));
        given.Terminal.Progress("Finding the fair profile");
        var fair = FairAnalysis.Analyze(
            profile,
            given.Find(dominance) ? FairRule.Dominance : FairRule.Optimum,
            limits.Read(given)
        );
        given.Terminal.WarnAll(fair.Warnings);
        return Show(given, new FairView(fair, inputs.Sources(given, profile), inputs.Top(given)));
    }
}
