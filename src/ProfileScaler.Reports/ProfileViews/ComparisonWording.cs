using ProfileScaler.Input;
using ProfileScaler.Scaling;
using ProfileScaler.Scaling.Comparing;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>The sentences in which <c>compare</c> and the report give a comparison.</summary>
internal static class ComparisonWording
{
    public const string TrialByExecutions = "each execution of a line is a fresh trial of it";
    public const string TrialByReach = "each demand that reaches a line is one trial of it";

    /// <summary>What leads from the result for a change to that for the whole program.</summary>
    public const string Whole = "For the whole program, old debt included:";

    /// <summary>The field has not yet run an upcoming build.</summary>
    public static string RanInField(Comparison comparison) =>
        comparison.Field.CarriedOver is null ? "ran in the field" : "will run in the field";

    /// <summary>The result: how much use is untested, and how the bound changes under each model.</summary>
    public static string Answer(Comparison comparison) =>
        $"{Untested(comparison)} {Scale(comparison)}{Dilution(comparison)}";

    /// <summary>The share of field demands that run untested code, as in "12%" or "at most 40%".</summary>
    public static string UntestedShare(Comparison comparison) =>
        (comparison.Untested.IsExact ? "" : "at most ") + Numbers.Percent(comparison.UntestedShare);

    /// <summary>What the confidence bound takes for granted.</summary>
    public static string ConfidenceAssumptions(Comparison comparison)
    {
        var trials = comparison.ReachScaleFactor.Value is null
            ? "The confidence bound takes each execution in a test as an independent trial."
            : "The confidence bound takes tests as independent, "
                + "and holds whether faults strike by execution or by demand.";
        var sampleSize = SegmentClassBounds.SampleSize(comparison.Field);
        var use = sampleSize is null
            ? "It takes the field's rates as exact, since no number of field demands is given."
            : $"It takes the field as a sample of {Wording.Count(sampleSize.Value, "independent demand")}.";
        return $"{trials} {use}";
    }

    /// <summary>
    /// What keeps the confidence bound high, and what would lower it. Null if there is nothing to say.
    /// </summary>
    public static string? Obstacle(Comparison comparison)
    {
        if (comparison.Obstacle is not null)
        {
            return WhyNoClaim(comparison.Obstacle);
        }

        var isMostlyForSample = comparison.ConfidenceBound.Value > 2 * comparison.BoundOnSample;
        return isMostlyForSample
            ? "Most of the confidence bound allows for use that the field's sample may have missed. "
                + $"More field demands could bring it down to about {Numbers.Bound(comparison.BoundOnSample!.Value)}."
            : null;
    }

    private static string Untested(Comparison comparison)
    {
        var isUpcoming = comparison.Field.CarriedOver is not null;
        if (comparison.UntestedShare == 0)
        {
            return $"No field demand {(isUpcoming ? "will run" : "ran")} code that no test ran.";
        }

        var atMost = comparison.Untested.IsExact ? "" : "At most ";
        var run = isUpcoming ? "will run" : "run";
        return $"{atMost}{Numbers.Percent(comparison.UntestedShare)} of field demands {run} code that no test ran.";
    }

    private static string Scale(Comparison comparison)
    {
        var byExecutions = Numbers.Bound(comparison.ScaleFactor);
        var grows = Numbers.Exceeds(Math.Max(comparison.ScaleFactor, comparison.ReachScaleFactor.Value ?? 0), 1);
        const string Holds =
            "The tests' evidence holds in the field: the bound on failure is no higher than under test";
        if (comparison.ReachScaleFactor.Value is not double reachScaleFactor)
        {
            var finding = grows
                ? $"In the field, the bound on failure is {byExecutions} times as high as under test"
                : Holds;
            return $"{finding} (scale factor S = {byExecutions}).";
        }

        var byReach = Numbers.Bound(reachScaleFactor);
        return grows
            ? $"In the field, the bound on failure is {byReach} times as high as under test by reach, "
                + $"and {byExecutions} times by executions (scale factor S = {byExecutions})."
            : $"{Holds} (scale factor S = {byExecutions}, and {byReach} by reach).";
    }

    /// <summary>
    /// Says so if a scale factor is at most 1 only because much of the scope never ran. Such code adds to the length
    /// and to no term, so the factor over the rest is the whole one divided by the share that ran.
    /// </summary>
    private static string Dilution(Comparison comparison)
    {
        var least = Math.Min(comparison.ScaleFactor, comparison.ReachScaleFactor.Value ?? double.PositiveInfinity);
        var overCodeThatRan = least / comparison.ExecutedShare;
        if (Numbers.Exceeds(least, 1) || !Numbers.Exceeds(overCodeThatRan, 1))
        {
            return "";
        }

        return $" But only {Numbers.Percent(comparison.ExecutedShare)} of the code ran in either profile. "
            + $"For a fault in that part, the factor of {Numbers.Bound(least)} "
            + $"becomes {Numbers.Bound(overCodeThatRan)}.";
    }

    private static string WhyNoClaim(ClaimObstacle obstacle)
    {
        var byReach = obstacle.Model == EvidenceModel.Reach;
        var trials = (long)obstacle.Trials;
        var finding = byReach
            ? $"{Numbers.Percent(obstacle.Use)} of field demands reach it, and {Wording.Count(trials, "test")} did"
            : $"a field demand runs it {Numbers.Rounded(obstacle.Use)} times, "
                + $"and all the tests ran it {Wording.Count(trials, "time")}";
        var remedy = byReach
            ? $"{Numbers.Rounded(obstacle.TrialsNeeded)} tests must reach it"
            : $"the tests must run it {Numbers.Rounded(obstacle.TrialsNeeded)} times";
        var others =
            obstacle.SegmentsShort > 1
                ? $", and {Wording.Count(obstacle.SegmentsShort - 1, "other segment")} must be tested more too"
                : "";
        return "The confidence bound is 1, since the field relies on code that the tests barely tried. "
            + $"The worst is {obstacle.Worst.Segment.Place}: {finding}. "
            + $"For a claim of about {Numbers.Given(ClaimObstacle.Target)}, {remedy}{others}.";
    }
}
