namespace ProfileScaler.Reports;

/// <summary>How one gate turned out.</summary>
/// <param name="Passed">Whether it passed.</param>
/// <param name="Finding">The figure and the limit, or the doubt, in words that can follow "Gate failed:".</param>
internal sealed record GateVerdict(bool Passed, string Finding)
{
    /// <summary>Sentences on what might let it pass.</summary>
    public IReadOnlyList<string> Hints { get; init; } = [];

    public string Word => Passed ? "Passed" : "Failed";

    /// <summary>The verdict on all the gates, as in "1 of 2 gates failed".</summary>
    public static string Overall(IReadOnlyList<GateVerdict> verdicts) =>
        (verdicts.Count(verdict => !verdict.Passed), verdicts.Count) switch
        {
            (_, 0) => "No gate is set",
            (0, 1) => "The gate passed",
            (0, _) => "All gates passed",
            (_, 1) => "The gate failed",
            var (failed, all) => $"{Numbers.Count(failed)} of {Numbers.Count(all)} gates failed",
        };

    public static bool AnyFailed(IEnumerable<GateVerdict> verdicts) => verdicts.Any(verdict => !verdict.Passed);

    public static List<string> HintsOf(IEnumerable<GateVerdict> verdicts) =>
        [.. verdicts.Where(verdict => !verdict.Passed).SelectMany(verdict => verdict.Hints).Distinct()];
}
