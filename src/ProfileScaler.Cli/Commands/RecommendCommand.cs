using ProfileScaler.Cli.Options;
using ProfileScaler.Reports.ProfileViews;
using ProfileScaler.Scaling;

namespace ProfileScaler.Cli.Commands;

/// <summary>The command <c>recommend</c>, which prints what to test next, and how often.</summary>
internal sealed class RecommendCommand : ToolCommand
{
    private readonly AdviceOptions advice = new("The model to rank and plan by (default: reach, where it is known).");
    private readonly ProfileInputs inputs = new();

    public RecommendCommand()
        : base(
            "recommend",
            "Say what to test next, and how often.",
            "--test suite.psprof --field field.psprof --budget 500"
        ) => AddAll([.. advice.Symbols, .. inputs.Symbols]);

    protected override int Execute(Invocation given)
    {
        var options = advice.Read(given, inputs);
        given.Terminal.Progress("Finding the best mix");
        var recommendation = Recommender.Recommend(options);
        given.Terminal.WarnAll(recommendation.Warnings);

        var sources = inputs.Sources(given, [options.Test, options.Field, .. options.Candidates]);
        return Show(given, new RecommendationView(recommendation, sources, inputs.Top(given)));
    }
}
