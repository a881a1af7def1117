using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Reports.ProfileViews;
using ProfileScaler.Scaling;
using ProfileScaler.Scaling.Recommending;

namespace ProfileScaler.Reports.ReportDocument;

/// <summary>One thing worth doing, and the code that it concerns, if any.</summary>
internal sealed record NextStep(string Text, SegmentInfo? Segment = null)
{
    /// <summary>A line of source to show after the text.</summary>
    public string? Code { get; init; }
}

/// <summary>Chooses the three things that a report tells its reader to do next.</summary>
internal static class NextSteps
{
    private const int StepsShown = 3;
    private const int MostConditions = 2;

    /// <summary>The field must run a segment more than this many times as often as the tests to merit a step.</summary>
    private const double NoticeableRateRatio = 1.1;

    /// <summary>The most useful things to do, most useful first. With no test profile there are none.</summary>
    public static List<NextStep> For(Findings findings)
    {
        if (findings.Test is null)
        {
            return [];
        }

        // The kinds of step are joined in order of priority, and only as many are worked out as are shown.
        var evidence = findings.Options.Modules.Prepend(findings.Test);
        var steps = evidence
            .SelectMany(MendFailures)
            .Concat(findings.RanksByReach ? StepsByReach(findings) : StepsByExecutions(findings))
            .Concat(GeneralAdvice(findings));
        return [.. steps.Take(StepsShown)];
    }

    private static IEnumerable<NextStep> StepsByExecutions(Findings findings) =>
        FollowTheMix(findings.Advice)
            .Concat(StateALimit(findings))
            .Concat(CloseHoles(findings.Advice))
            .Concat(TestBusyCodeMore(findings.Comparison));

    /// <summary>Untested code comes first, then any plan, and then thinly tested code.</summary>
    private static IEnumerable<NextStep> StepsByReach(Findings findings)
    {
        var advice = findings.Advice;
        if (advice is null)
        {
            return StateALimit(findings);
        }

        var items = new RecommendationItems(advice);
        var untested = items.Of(Urgency.Untested).Select(item => TestMethod(item, items));
        var thin = items.Of(Urgency.ThinlyTested).Select(item => TestMethod(item, items));
        var steps = advice.After is null
            ? untested.Concat(thin).Concat(FollowTheMix(advice))
            : untested.Take(StepsShown - 1).Concat(FollowTheMix(advice)).Concat(thin);
        return steps.Concat(StateALimit(findings));
    }

    private static NextStep TestMethod(MethodHoles item, RecommendationItems items) =>
        new(
            $"Test {RecommendationItems.Name(item)}{ReachedWhen(item.Conditions)}. {items.Finding(item)}",
            item.First.Segments[0]
        );

    private static string ReachedWhen(ImmutableArray<string> conditions) =>
        conditions.IsEmpty ? "" : $", reached when {string.Join(" and ", conditions.TakeLast(MostConditions))}";

    private static IEnumerable<NextStep> MendFailures(SegmentTable test)
    {
        if (test.Failures > 0)
        {
            yield return new NextStep(
                $"Mend the {Wording.Count(test.Failures, "failure")} in {test.Name} and record again. "
                    + "No confidence bound holds until then."
            );
        }
    }

    /// <summary>Names the test or scenario that has the largest part in the recommended mix.</summary>
    private static IEnumerable<NextStep> FollowTheMix(Recommendation? advice)
    {
        if (advice is null)
        {
            yield break;
        }

        var largest = RecommendationWording.ChosenCandidates(advice).FirstOrDefault();
        if (largest is null)
        {
            yield break;
        }

        var name = RecommendationWording.NameOf(largest);
        if (largest.Runs is long runs)
        {
            yield return new NextStep(
                $"Write {Wording.Count(runs, "more case")} like {name}, with fresh inputs, "
                    + $"as the largest part of the plan. {RecommendationWording.Answer(advice)}"
            );
        }
        else
        {
            yield return new NextStep(
                $"Make {Numbers.Percent(largest.Weight)} of new test cases like {name}, with fresh inputs, "
                    + "as the largest part of the fair mix."
            );
        }
    }

    /// <summary>A missing limit earns a step only with no field profile, when the worst case is the answer.</summary>
    private static IEnumerable<NextStep> StateALimit(Findings findings)
    {
        var limit = findings.Worst?.Unbounded.FirstOrDefault();
        if (findings.Comparison is null && limit is not null)
        {
            yield return new NextStep(
                $"State a limit for {limit.Key}. Of all that have none, it has the greatest effect on the worst case. "
                    + limit.Why,
                limit.Segment
            );
        }
    }

    private static IEnumerable<NextStep> CloseHoles(Recommendation? advice)
    {
        if (advice is null)
        {
            return [];
        }

        var holes = advice.Holes.Where(hole => hole.Share > 0);
        return holes.Select(hole => CloseHole(hole, isLeftByPlan: advice.After is not null));
    }

    private static NextStep CloseHole(Hole hole, bool isLeftByPlan)
    {
        var segment = hole.Segments[0];
        var text = $"Test {segment.ListedPlace}{ReachedWhen(hole.Conditions)}";
        var bound = isLeftByPlan ? "remaining bound" : "bound";
        text += $". It is {Numbers.Percent(hole.Share)} of the {bound}";
        if (hole.ModuleExecutions is double executions)
        {
            text +=
                $", and {Numbers.WithNoun(Numbers.Bound(executions), "execution")} in module tests would match its use";
        }

        return new NextStep(text + ".", segment);
    }

    /// <summary>Names the tested code that the field runs more often than the tests, greatest share first.</summary>
    private static IEnumerable<NextStep> TestBusyCodeMore(Comparison? comparison)
    {
        if (comparison is null)
        {
            yield break;
        }

        var greatestFirst = comparison.Segments.Where(IsBusierInField).OrderByDescending(row => row.Contribution);
        foreach (var row in greatestFirst.Take(StepsShown))
        {
            var ratio = Numbers.Rounded(row.FieldRate / row.TestRate);
            yield return new NextStep(
                $"Test {row.Segment.Place} more. The field runs it {ratio} times as often as the tests do.",
                row.Segment
            );
        }
    }

    private static bool IsBusierInField(ComparedSegment row) =>
        row.TestRate > 0 && row.Contribution > 0 && row.FieldRate > NoticeableRateRatio * row.TestRate;

    /// <summary>Steps that fill the list when there is nothing more particular to say.</summary>
    private static IEnumerable<NextStep> GeneralAdvice(Findings findings)
    {
        yield return new NextStep(
            findings switch
            {
                { Change: not null } => "Record the field again after each release, so that less use must be assumed.",
                { Comparison: not null } =>
                    "Record the field again when its use changes, and gate on --max-bound and --max-untested.",
                _ => "Record a field profile, to replace the worst case with the real one.",
            }
        );
        yield return new NextStep(
            "Run more tests of the same kind, with fresh inputs. They lower the bounds only for the code that they run."
        );
        yield return new NextStep("Check that each test would notice a wrong result. Every bound here rests on that.");
    }
}
