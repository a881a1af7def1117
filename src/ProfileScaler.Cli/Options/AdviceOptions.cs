using System.CommandLine;
using ProfileScaler.Scaling;

namespace ProfileScaler.Cli.Options;

/// <summary>
/// The options that <c>recommend</c> and <c>report</c> share: what has been tested, how the program is really used,
/// what more can be run, and the budget or target for running it.
/// </summary>
/// <param name="modelHelp">The help text of <c>--by</c>.</param>
internal sealed class AdviceOptions(string modelHelp)
{
    private readonly ProfileOption testProfile = ProfileOption.Test(required: false);
    private readonly FieldOption fieldProfile = new(required: false);
    private readonly Option<string[]> modules = CommonFlags.Modules();
    private readonly Option<double?> faults = CommonFlags.Faults();
    private readonly LimitOptions limits = new();
    private readonly Option<string[]> candidates = Flags.Repeated(
        "--candidate",
        "PROFILE",
        "A scenario that can be run again, or a suite recorded per test."
    );
    private readonly Option<string[]> excludedTests = Flags.Repeated(
        "--exclude-test",
        "GLOB",
        "Advise no more cases of this test. It still counts as evidence."
    );
    private readonly Option<EvidenceModel> model = CommonFlags.By(modelHelp);
    private readonly Option<string?> budget = Flags.Optional(
        "--budget",
        "N|TIME",
        "Extra runs to share out, or a time such as 90s, 10min or 2h."
    );
    private readonly Option<double?> targetScale = Flags.Positive(
        "--target-scale",
        "X",
        "Find the fewest runs that bring the scale factor to X."
    );
    private readonly Option<double?> targetBound = Flags.Probability(
        "--target-bound",
        "Q",
        "Find the fewest runs that bring the bound to Q."
    );

    public IEnumerable<Symbol> Symbols =>
        [
            .. testProfile.Symbols,
            .. fieldProfile.Symbols,
            candidates,
            excludedTests,
            model,
            budget,
            targetScale,
            targetBound,
            modules,
            faults,
            .. limits.Symbols,
        ];

    /// <summary>Reads the options, and the files that they name.</summary>
    /// <param name="given">The command line.</param>
    /// <param name="inputs">The options for reading.</param>
    /// <param name="isChange">Whether there is a baseline, which implies <c>--upcoming</c>.</param>
    public RecommendationOptions Read(Invocation given, ProfileInputs inputs, bool isChange = false)
    {
        var options = new RecommendationOptions
        {
            By = given.Chosen(model),
            ExcludedTests = given.Repeated(excludedTests),
            TargetScale = given.Optional(targetScale),
            TargetBound = given.Optional(targetBound),
            Faults = given.Optional(faults),
            Flow = limits.Read(given),
        };
        var budgetText = given.Optional(budget);
        if (budgetText is not null)
        {
            options = BudgetText.Apply(budgetText.Trim(), options);
        }

        var tested = testProfile.ReadIfGiven(given, inputs);
        return options with
        {
            Test = tested,
            Field = fieldProfile.Read(given, inputs, tested, isChange),
            Modules = inputs.ReadAll(given, given.Repeated(modules), alreadyRead: tested?.Name),
            Candidates = inputs.ReadAll(given, given.Repeated(candidates), role: ProfileRole.Use),
        };
    }
}
