using ProfileScaler.Input;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Scaling;
using ProfileScaler.Scaling.Recommending;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>
/// What the terminal and the report both say about a recommendation. A candidate is a test or scenario that the user
/// can run more cases of, and the mix gives each candidate its share of the new runs. See docs/how-to/choose-tests.md.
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

    private const int LongestCase = 60;

    public static long TotalRuns(Recommendation advice) => advice.Mix.Sum(entry => entry.Runs ?? 0);

    /// <summary>The candidates that the user should run, greatest share first.</summary>
    public static List<MixEntry> ChosenCandidates(Recommendation advice)
    {
        var chosen = advice.Mix.Where(entry => entry.Runs > 0 || entry.Weight >= SmallestWeightShown);
        return [.. chosen.OrderByDescending(entry => entry.Weight)];
    }

    /// <summary>A candidate's name, and for a test that takes arguments, the case to imitate.</summary>
    public static string NameOf(MixEntry entry)
    {
        if (entry.Cases.Length < 2)
        {
            return entry.Name;
        }

        var best = entry.Cases[0].Name;
        var arguments = best.StartsWith(entry.Name, StringComparison.Ordinal) ? best[entry.Name.Length..] : best;
        var oneLine = arguments.ReplaceLineEndings(@"\n");
        return $"{entry.Name}, above all its case {PlainText.Shorten(oneLine, LongestCase)}";
    }

    /// <summary>Which model the advice goes by, and why if there was no choice.</summary>
    public static string ModelInUse(EvidenceModel model, string? whyNoReach) =>
        model == EvidenceModel.Reach
            ? $"Ranked by reach: {ComparisonWording.TrialByReach}."
            : $"Ranked by executions: {ComparisonWording.TrialByExecutions}. {whyNoReach}".TrimEnd();

    /// <summary>A sentence for each thing that the advice passes over.</summary>
    public static IEnumerable<string> LeftOut(Recommendation advice)
    {
        if (advice.StartUpShare > 0)
        {
            yield return $"Start-up code is {Numbers.Percent(advice.StartUpShare)} of the bound. "
                + "No tests are advised for it, since more tests in one process cannot run it again.";
        }

        var firstUse = new RecommendationItems(advice).Of(Urgency.FirstUse);
        if (firstUse.Count > 0)
        {
            yield return $"Code in {Wording.Count(firstUse.Count, "method")}, such as "
                + $"{RecommendationItems.Name(firstUse[0])}, seems to run only on first use in a process "
                + $"({Numbers.Percent(firstUse.Sum(item => item.Share))} of the bound). "
                + "The HTML report and the JSON list it apart.";
        }

        if (!advice.Sweeps.IsEmpty)
        {
            var others = advice.Sweeps.Length > 1 ? $" and {Numbers.Count(advice.Sweeps.Length - 1)} more" : "";
            yield return "The mix leaves out tests that take no input and run far more than the rest: "
                + $"{advice.Sweeps[0]}{others}.";
        }
    }

    /// <summary>The recommendation in a sentence or two. By reach, the holes come before a mix with no plan.</summary>
    public static string Answer(Recommendation advice) =>
        LeadsWithHoles(advice) ? new RecommendationItems(advice).Answer() : AnswerOfMix(advice);

    public static bool LeadsWithHoles(Recommendation advice) =>
        advice is { Model: EvidenceModel.Reach, After: null, Options.Test: not null };

    /// <summary>What the mix or plan achieves, in a sentence or two.</summary>
    public static string AnswerOfMix(Recommendation advice)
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

        var where = advice.Options.Field is null ? "under the worst candidate" : "in the field";
        var use = advice.Model == EvidenceModel.Reach ? $"by reach {where}" : where;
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
