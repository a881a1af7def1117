using ProfileScaler.Input;
using ProfileScaler.Profiles.Doubting;
using ProfileScaler.Scaling;
using ProfileScaler.Scaling.Comparing;
using ProfileScaler.Scaling.Recommending;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>The sentences in which <c>compare</c> and the report give a comparison.</summary>
internal static class ComparisonWording
{
    public const string TrialByExecutions = "each execution of a line is a fresh trial of it";
    public const string TrialByReach = "each demand that reaches a line is one trial of it";

    /// <summary>What leads from the result for a change to that for the whole program.</summary>
    public const string Whole = "For the whole program, old debt included:";

    /// <summary>If no more of the scope than this ran, the rest at least halves each scale factor.</summary>
    private const double LittleExecuted = 0.5;

    /// <summary>To leave out less of the scope than this would hardly move a figure.</summary>
    private const double LeastUnusedShare = 0.05;

    /// <summary>The field has not yet run an upcoming build.</summary>
    public static string RanInField(Comparison comparison) =>
        comparison.Field.CarriedOver is null ? "ran in the field" : "will run in the field";

    /// <summary>The result: how much use is untested, and how the bound changes under each model.</summary>
    public static string Answer(Comparison comparison, bool gateFailed) =>
        $"{Untested(comparison)} {Scale(comparison, gateFailed)}{Dilution(comparison)}";

    /// <summary>Where much of the scope never ran, names its largest unused part. Otherwise it is null.</summary>
    public static string? Unused(Comparison comparison)
    {
        var isMuch = comparison.ExecutedShare <= LittleExecuted || Dilution(comparison).Length > 0;
        var largest = isMuch ? UnusedCode.Largest(comparison) : null;
        if (largest is null || largest.Length < LeastUnusedShare * comparison.Length)
        {
            return null;
        }

        return $"{Numbers.Percent(1 - comparison.ExecutedShare)} of the code ran in neither profile, "
            + $"which lowers the scale factor. The largest such part is {largest.Name}, with "
            + $"{Numbers.Rounded(largest.Length)} of {Numbers.Rounded(comparison.Length)} lines. "
            + $"If your claim is not about it, leave it out with --exclude \"{largest.Glob}\".";
    }

    /// <summary>The share of field demands that run untested code, as in "12%" or "at most 40%".</summary>
    public static string UntestedShare(Comparison comparison) =>
        (comparison.Untested.IsExact ? "" : "at most ") + Numbers.PercentBound(comparison.UntestedShare);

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
            return WhyNoClaim(comparison, comparison.Obstacle);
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
        var share = Numbers.PercentBound(comparison.UntestedShare);
        return $"{atMost}{share} of field demands {run} code that no test ran.";
    }

    private static string Scale(Comparison comparison, bool gateFailed)
    {
        var byExecutions = Numbers.Bound(comparison.ScaleFactor);
        var byReach = comparison.ReachScaleFactor.Value is double factor ? Numbers.Bound(factor) : null;
        if (Numbers.Exceeds(Math.Max(comparison.ScaleFactor, comparison.ReachScaleFactor.Value ?? 0), 1))
        {
            var growth = byReach is null
                ? $"{byExecutions} times as high as under test"
                : $"{byReach} times as high as under test by reach, and {byExecutions} times by executions";
            return $"In the field, the bound on failure is {growth} (scale factor S = {byExecutions}).";
        }

        var factors = byReach is null ? $"S = {byExecutions}" : $"S = {byExecutions}, and {byReach} by reach";
        if (comparison.UntestedShare > 0)
        {
            return $"The tests give no evidence for that code, however low the scale factor is ({factors}).";
        }

        var isInDoubt = comparison.Options.Modules.Append(comparison.Test).SelectMany(Doubt.Against).Any();
        return gateFailed || isInDoubt
            ? $"The scale factor from test to field is {factors}."
            : "The tests' evidence holds in the field: the bound on failure is no higher than under test "
                + $"(scale factor {factors}).";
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

    private static string WhyNoClaim(Comparison comparison, ClaimObstacle obstacle)
    {
        var text = "The confidence bound is 1, since the field relies on code that the tests barely tried.";
        if (obstacle.Ordinary is Shortfall ordinary)
        {
            var segment = ordinary.Worst.Segment;
            var place = ordinary.Worst.NeverTested ? UntestedParts.Of(comparison).PlaceOf(segment) : segment.Place;
            var worst = obstacle.StartUp is null ? "The worst" : "Apart from start-up code, the worst";
            text += $" {worst} is {place}: {TestsToAdd(ordinary, obstacle.Model)}";
        }

        if (obstacle.StartUp is Shortfall startUp)
        {
            text +=
                $" Start-up code, such as {startUp.Worst.Segment.Place}, stands in the way of a claim, and more tests "
                + "in one process cannot run it again. Run tests that reach it in "
                + $"{Numbers.Rounded(startUp.TrialsNeeded)} separate processes or, if real use shares a process, "
                + "record more field demands in each.";
        }

        return text;
    }

    private static string TestsToAdd(Shortfall shortfall, EvidenceModel model)
    {
        var byReach = model == EvidenceModel.Reach;
        var trials = (long)shortfall.Trials;
        var needed = Numbers.Rounded(shortfall.TrialsNeeded);
        var finding = byReach
            ? $"{Numbers.Percent(shortfall.Use)} of field demands reach it, and {Wording.Count(trials, "test")} did"
            : $"a field demand runs it {Numbers.WithNoun(Numbers.Rounded(shortfall.Use), "time")}, "
                + $"and all the tests ran it {Wording.Count(trials, "time")}";
        var remedy = byReach
            ? $"{Numbers.WithNoun(needed, "test")} must reach it"
            : $"the tests must run it {Numbers.WithNoun(needed, "time")}";
        var others =
            shortfall.Segments > 1
                ? $", and {Wording.Count(shortfall.Segments - 1, "other segment")} must be tested more too"
                : "";
        return $"{finding}. For a claim of about {Numbers.Given(ClaimObstacle.Target)}, {remedy}{others}.";
    }
}
