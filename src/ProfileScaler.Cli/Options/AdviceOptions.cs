using System.CommandLine;
using ProfileScaler.Input;
using ProfileScaler.Input.Numbers;
using ProfileScaler.Scaling;

namespace ProfileScaler.Cli.Options;

/// <summary>The options that say what has been tested, what can be run, and how much of it.</summary>
internal sealed class AdviceOptions
{
    private const long MostRuns = 1L << 50;

    private static readonly (string Unit, double Seconds)[] Units =
    [
        ("ms", 0.001),
        ("s", 1),
        ("min", 60),
        ("m", 60),
        ("h", 3600),
        ("d", 86_400),
    ];

    private readonly ProfileOption test = ProfileOption.Test(required: false);
    private readonly ProfileOption use = ProfileOption.Field(required: false);
    private readonly Option<string[]> modules = Flags.Modules();
    private readonly Option<double?> faults = Flags.Faults();
    private readonly LimitOptions limits = new();
    private readonly Option<string[]> candidates = Flags.Repeated(
        "--candidate",
        "PROFILE",
        "A scenario that can be run again, or a suite recorded per test."
    );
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
            .. test.Symbols,
            .. use.Symbols,
            candidates,
            budget,
            targetScale,
            targetBound,
            modules,
            faults,
            .. limits.Symbols,
        ];

    public RecommendationOptions Read(Invocation given, ProfileInputs inputs)
    {
        var options = new RecommendationOptions
        {
            TargetScale = given.Find(targetScale),
            TargetBound = given.Find(targetBound),
            Faults = given.Find(faults),
            Flow = limits.Read(given),
        };
        options = given.Find(budget) is { } text ? WithBudget(options, text.Trim()) : options;
        var tested = test.ReadIfGiven(given, inputs);
        return options with
        {
            Test = tested,
            Field = use.ReadIfGiven(given, inputs),
            Modules = inputs.ReadAll(given, given.All(modules), besides: tested?.Name),
            Candidates = inputs.ReadAll(given, given.All(candidates)),
        };
    }

    private static RecommendationOptions WithBudget(RecommendationOptions options, string text)
    {
        if (NumberText.TryParseCountOption(text, out var runs) && runs <= MostRuns)
        {
            return options with { Runs = runs };
        }

        var (unit, seconds) = Array.Find(Units, entry => text.EndsWith(entry.Unit, StringComparison.Ordinal));
        return
            unit is not null
            && NumberText.TryParseOption(text[..^unit.Length].Trim(), out var amount)
            && amount * seconds is > 0 and <= 1e8
            ? options with
            {
                Time = TimeSpan.FromSeconds(amount * seconds),
            }
            : throw new BadInputException(
                $"--budget takes a whole number of runs up to 1e15, or a time such as 90s, 10min or 2h, not '{text}'."
            );
    }
}
