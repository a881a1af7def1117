using ProfileScaler.Input;
using ProfileScaler.Scaling;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>
/// What the terminal and the report both say about a recommendation. A candidate is a test or scenario that the user
/// can run more cases of, and the mix gives each candidate its share of the new runs. See docs/recommending.md.
/// </summary>
internal static class RecommendationWording
{
    public const string FreshInputs =
        "Each run means one more case like this one, with fresh inputs. "
        + "Repeating a deterministic test adds executions but no evidence, since it cannot fail in a new way.";

    /// <summary>A smaller share of the runs is not advice that a person could follow.</summary>
    private const double SmallestWeightShown = 1e-6;

    /// <summary>The scale factor must grow by more than this ratio before its rise is worth explaining.</summary>
    private const double NoticeableRise = 1.01;

    public static long TotalRuns(Recommendation advice) => advice.Mix.Sum(entry => entry.Runs ?? 0);

    /// <summary>The candidates that the user should run, greatest share first.</summary>
    public static List<MixEntry> ChosenCandidates(Recommendation advice)
    {
        var chosen = advice.Mix.Where(entry => entry.Runs > 0 || entry.Weight >= SmallestWeightShown);
        return [.. chosen.OrderByDescending(entry => entry.Weight)];
    }

    /// <summary>The recommendation in a sentence or two.</summary>
    public static string Answer(Recommendation advice)
    {
        if (advice.Mix.IsEmpty)
        {
            // With no candidates to choose from, the holes are all that there is to report.
            return advice.Holes.IsEmpty
                ? "There are no holes in the tests."
                : $"The tests have {Wording.Count(advice.Holes.Length, "hole")}.";
        }

        if (advice.After is null)
        {
            // With no budget or target, the mix has shares but no numbers of runs.
            var certificate = Numbers.Certificate(advice.WorstScale.Value ?? double.PositiveInfinity);
            return "Under this mix of tests, no candidate as the field profile gives a scale factor above "
                + $"{certificate}.";
        }

        return AnswerWithRuns(advice, advice.After);
    }

    /// <summary>Explains why the plan raises the scale factor, or is null if it does not.</summary>
    public static string? WhyScaleRises(Recommendation advice)
    {
        if (advice.Before is null || advice.After is null)
        {
            return null;
        }

        var rises = advice.After.ScaleFactor > NoticeableRise * advice.Before.ScaleFactor;
        return rises
            ? "S rises while the bound falls, because the new runs add to T and not to the code that they miss."
            : null;
    }

    public static string Describe(HoleKind kind) =>
        kind switch
        {
            HoleKind.Unreached => "no candidate reaches it",
            HoleKind.NeverTested => "never tested",
            _ => "tested far too little",
        };

    private static string AnswerWithRuns(Recommendation advice, Outlook after)
    {
        var runs = TotalRuns(advice);
        if (advice.TargetOutOfReach)
        {
            return "No number of these runs reaches the target. "
                + $"The nearest takes {Wording.Count(runs, "run")}; close the holes to go further.";
        }

        var use = advice.Options.Field is null ? "under the worst candidate" : "in the field";
        if (advice.Before is null)
        {
            var scale = Numbers.Bound(after.ScaleFactor);
            return $"{Wording.Count(runs, "run")} would give a scale factor of {scale} {use}.";
        }

        if (runs == 0)
        {
            return "No more runs are called for.";
        }

        // The gain is rounded down, so that it promises no more than was computed.
        var gain = Numbers.Floor(advice.Before.BoundPerFault / after.BoundPerFault);
        return $"{Wording.Count(runs, "more run")} would make the bound {use} {gain} times smaller.";
    }
}
