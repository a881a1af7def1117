using ProfileScaler.Cli.Options;
using static ProfileScaler.Cli.Configuration.ConfigValueKind;

namespace ProfileScaler.Cli.Configuration;

/// <summary>The keys of <c>profilescaler.json</c>, and the option for which each one stands.</summary>
internal static class ConfigKeys
{
    public const string Gates = "gates";
    public const string Limits = "limits";

    private const string Test = "--test";
    private const string Field = "--field";
    private const string Baseline = "--baseline";
    private const string Requests = "--requests";

    /// <summary>The keys are applied in this order, so each comes after any key whose option it needs.</summary>
    public static ImmutableArray<ConfigKey> All { get; } =
    [
        new("include", ScopeFlags.Include, List) { Concerns = TakesScope },
        new("exclude", ScopeFlags.Exclude, List) { Concerns = TakesScope },
        // These are the demand methods. The option --demands is a number, which belongs to one profile.
        new("demands", "--demand", List),
        new("requests", Requests, Switch),
        new("excludePaths", "--exclude-path", List) { Needs = Requests },
        new(Limits, "--limits", ConfigValueKind.Path),
        // A table of known faults takes the place of their number.
        new("faults", "--faults", Number) { Concerns = run => !run.Has("--rates") },
        new("confidence", "--confidence", Number),
        Gate("maxBound", "--max-bound", needs: Field),
        Gate("maxUntested", "--max-untested", needs: Field),
        // One option limits two figures, of which the worst case is often far the larger. So each has its own key.
        Gate("maxScale", "--max-scale", needs: Field, concerns: run => !IsWorstCaseCommand(run)),
        Gate("maxWorstCaseScale", "--max-scale", needs: Test, concerns: JudgesWorstCase),
        Gate("maxBoundIncrease", "--max-bound-increase", needs: Baseline),
        Gate("maxNewUntested", "--max-new-untested", needs: Baseline),
        new("allow", EvidenceGate.Allow, List) { Section = Gates },
    ];

    private static ConfigKey Gate(string name, string option, string needs, Func<OptionValues, bool>? concerns = null)
    {
        var gate = new ConfigKey(name, option, Number)
        {
            Section = Gates,
            IsGate = true,
            Needs = needs,
        };
        return concerns is null ? gate : gate with { Concerns = concerns };
    }

    /// <summary>A Parquet export always holds the whole recording.</summary>
    private static bool TakesScope(OptionValues run) =>
        !run.TextsOf("--format").Contains("parquet", StringComparer.OrdinalIgnoreCase);

    private static bool IsWorstCaseCommand(OptionValues run) => run.Command.Name == "worst-case";

    /// <summary>A report with no field profile holds the worst case to its limit.</summary>
    private static bool JudgesWorstCase(OptionValues run) => IsWorstCaseCommand(run) || !run.Has(Field);
}
