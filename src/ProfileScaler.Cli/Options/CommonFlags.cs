using System.CommandLine;
using ProfileScaler.Input;
using ProfileScaler.Scaling;

namespace ProfileScaler.Cli.Options;

/// <summary>Makes the options that several commands take, so that each has one name, help text and range.</summary>
internal static class CommonFlags
{
    public static Option<double?> Confidence() =>
        Flags.Probability("--confidence", "C", "The confidence level (default 95%).");

    public static Option<bool> TwoSided() =>
        Flags.Switch("--two-sided", "Also give an interval for the failure probability, with a lower end.");

    public static Option<double?> Target() =>
        Flags.Probability("--target", "Q", "The bound on the probability of failure on demand to reach.");

    public static Option<long?> Failures() =>
        Flags.Count("--failures", "How many of the tests failed (default 0).", least: 0);

    public static Option<double?> Uncertainty() =>
        Flags.Number(
            "--uncertainty",
            "D",
            "How much higher any class's probability may be.",
            shift => shift is >= 0 and <= 1,
            "a number from 0 to 1"
        );

    /// <summary>When this option is not given, its value is <see cref="DecimalMark.Detect"/>.</summary>
    public static Option<DecimalMark> Decimal() =>
        Flags.Choice(
            "--decimal",
            "The decimal mark of tables where it is ambiguous.",
            DecimalMark.Point,
            DecimalMark.Comma
        );

    /// <summary>Read it with <see cref="Invocation.Chosen"/>, since it has no default of its own.</summary>
    public static Option<EvidenceModel> By(string description) =>
        Flags.Choice("--by", description, EvidenceModel.Reach, EvidenceModel.Executions);

    public static Option<string[]> Sources() =>
        Flags.Repeated("--source", "DIR", "A folder in which to look for source files.");

    public static Option<string[]> Modules() =>
        Flags.Repeated("--module", "PROFILE", "A profile of module tests, which adds to the evidence.");

    public static Option<double?> Faults() =>
        Flags.Positive("--faults", "N", "The estimated number of faults, for the bound N/(eT).");
}
