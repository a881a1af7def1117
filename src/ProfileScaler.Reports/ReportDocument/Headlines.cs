using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Doubting;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.ProfileViews;

namespace ProfileScaler.Reports.ReportDocument;

/// <summary>One of the figures that a report opens with, and a sentence on what it means.</summary>
internal sealed record KeyFigure(string Name, string Value, string Note);

/// <summary>What both the HTML and the Markdown report open with: the answer, an alarm and the key figures.</summary>
internal sealed class Headlines(Findings findings)
{
    private const string Growth = "How many times the bound grows from test to field";

    public const int MostChangedLines = 50;

    /// <summary>What the tested build changes beside its target branch, if that was given.</summary>
    public ChangeView? Change { get; } =
        findings.Change is null ? null : new(findings.Change, findings.Options.By, findings.Sources, MostChangedLines);

    /// <summary>The answer for the whole program, where the report's own answer is for a change.</summary>
    public string? WholeProgram() => Change is null ? null : $"{ComparisonWording.Whole} {ComparisonAnswer()}";

    /// <summary>Names the largest part that never ran, where much of the scope did not.</summary>
    public string? Unused() => findings.Comparison is null ? null : ComparisonWording.Unused(findings.Comparison);

    /// <summary>The profiles' doubts in a sentence. The key figures say how much use is assumed.</summary>
    public string? Doubts() => Doubt.Summary(findings.Doubts, statesAssumedUse: AssumedUse() is not null);

    /// <summary>What the mark on assumed use means, and how much rests on it. Null if no use is assumed.</summary>
    public string? AssumedUseNote() =>
        findings.Comparison is { Field.CarriedOver.AssumedShare: > 0 } comparison
            ? "Assumed use (*): the field ran an earlier build, so changed code takes the use of the code that leads "
                + $"to it. That is {CarriedUseView.Describe(comparison)}."
            : null;

    /// <summary>The answer for a change, or else of the comparison, the worst case or the first saved result.</summary>
    public string Answer()
    {
        if (Change is not null)
        {
            return Change.Answer;
        }

        if (findings.Comparison is not null)
        {
            return ComparisonAnswer();
        }

        if (findings.Worst is not null)
        {
            return new WorstCaseView(findings.Worst, findings.Sources, top: 0).Answer;
        }

        return findings.Results[0].Answer;
    }

    /// <summary>What must be read together with the answer, or null if there is nothing.</summary>
    public string? Alarm()
    {
        string?[] alarms = [Doubts(), NeverTestedAlarm()];
        var raised = alarms.OfType<string>().ToList();
        return raised.Count == 0 ? null : string.Join(' ', raised);
    }

    /// <summary>
    /// What keeps the confidence bound high, and what would lower it. Null if there is nothing to say.
    /// </summary>
    public string? Obstacle() => findings.Comparison is null ? null : ComparisonWording.Obstacle(findings.Comparison);

    /// <summary>Says which model the advice and the shares go by. With no test profile there are neither.</summary>
    public string? Ranking() =>
        findings.Test is null
            ? null
            : RecommendationWording.ModelInUse(findings.Ranking.Model, findings.Ranking.WhyNoReach);

    /// <summary>Says how much code ran in the field and in no test, or is null if none is known to have.</summary>
    public string? NeverTestedAlarm()
    {
        var comparison = findings.Comparison;
        if (comparison is null)
        {
            return null;
        }

        var neverTested = comparison.Segments.Where(row => row.NeverTested).ToList();
        if (neverTested.Count == 0)
        {
            return null;
        }

        var (share, total) = findings.RanksByReach
            ? (neverTested.Sum(row => row.ReachContribution) / findings.ReachScaleFactor, "the bound by reach")
            : (neverTested.Sum(row => row.Contribution) / comparison.ScaleFactor, "S");
        return $"{Wording.Count(neverTested.Count, "segment")} {ComparisonWording.RanInField(comparison)} "
            + $"and never in a test, making up {Numbers.PercentOrDash(share)} of {total}.";
    }

    /// <summary>
    /// The key figures, which docs/reference/figures.md explains. With no test profile there are none.
    /// </summary>
    public List<KeyFigure> Figures()
    {
        var test = findings.Test;
        if (test is null)
        {
            return [];
        }

        var boundInUse = findings.Comparison is null ? "Bound under any use" : "Bound in the field";
        KeyFigure?[] figures =
        [
            UntestedUse(),
            AssumedUse(),
            ScaleFactor(findings.Comparison?.ScaleFactor),
            ReachScaleFactor(),
            ScaledBound("Bound under test", test, scaleFactor: 1),
            ScaledBound(test.HasReach ? $"{boundInUse}, by executions" : boundInUse, test, findings.ScaleFactor),
            test.HasReach ? ScaledBound($"{boundInUse}, by reach", test, findings.ReachScaleFactor) : null,
            ConfidenceBound(),
            WorstCase(),
            WorstCaseByReach(),
        ];
        return [.. figures.OfType<KeyFigure>()];
    }

    private static KeyFigure ScaleFactor(double? value)
    {
        const string Name = "Scale factor S";
        if (value is null)
        {
            return new KeyFigure(Name, "unknown", "There is no field profile.");
        }

        return new KeyFigure(Name, Numbers.Bound(value.Value), $"{Growth}, if {ComparisonWording.TrialByExecutions}.");
    }

    private string ComparisonAnswer() =>
        ComparisonWording.Answer(findings.Comparison!, GateVerdict.AnyFailed(findings.Verdicts));

    private KeyFigure? UntestedUse() =>
        findings.Comparison is null
            ? null
            : new KeyFigure(
                "Untested use",
                ComparisonWording.UntestedShare(findings.Comparison),
                "Field demands that run code which no test ran."
            );

    private KeyFigure? AssumedUse() =>
        findings.Comparison is { Field.CarriedOver: CarriedOver carried } comparison
            ? new KeyFigure(
                CarriedUseView.Name,
                Numbers.Percent(carried.AssumedShare),
                $"Use that the field's build could not measure: {CarriedUseView.Describe(comparison)}."
            )
            : null;

    private KeyFigure? ReachScaleFactor()
    {
        const string Name = "Scale factor by reach";
        return findings.Comparison?.ReachScaleFactor switch
        {
            null => null,
            { Value: double value } => new KeyFigure(
                Name,
                Numbers.Bound(value),
                $"{Growth}, if {ComparisonWording.TrialByReach}."
            ),
            _ => new KeyFigure(Name, "unknown", "The test profile has no reach."),
        };
    }

    private KeyFigure? WorstCaseByReach() =>
        findings.Worst?.ReachBound.Value is double bound
            ? new KeyFigure(
                "Worst case by reach",
                Numbers.Bound(bound),
                "The most that the scale factor by reach can be under any use."
            )
            : null;

    /// <summary>S · N/(eT), for a scale factor S, N faults and T tests (Bishop 2002, eq. 7).</summary>
    private KeyFigure ScaledBound(string name, SegmentTable test, double? scaleFactor)
    {
        if (scaleFactor is null)
        {
            return new KeyFigure(name, "unknown", "The worst case is unbounded.");
        }

        if (test.Demands is null)
        {
            return new KeyFigure(name, "unknown", "The number of tests is not known.");
        }

        // With no estimate of the faults, the bound is still worth giving for one fault.
        var faults = findings.Options.Faults;
        var bound = GrowthBound.FailureProbability(faults ?? 1, test.Demands.Value, scaleFactor.Value);
        var note = faults is null
            ? "Failures per demand, for each fault. Give --faults for the whole."
            : $"Failures per demand, for {Numbers.WithNoun(Numbers.Given(faults.Value), "fault")} fixed as found.";
        return new KeyFigure(name, Numbers.Bound(bound), note);
    }

    private KeyFigure ConfidenceBound()
    {
        const string Name = "Confidence bound";
        var figure = findings.Comparison?.ConfidenceBound;
        var bound = figure?.Value;
        if (bound is null)
        {
            return new KeyFigure(Name, "none", figure?.Reason ?? "It needs a field profile.");
        }

        var level = Numbers.Level(findings.Inputs.Confidence);
        if (bound >= 1)
        {
            return new KeyFigure(Name, "1", $"At {level}, the tests support no claim.");
        }

        var basis = findings.Test is { HasReach: true }
            ? "under either model"
            : "if each execution is an independent trial";
        return new KeyFigure(Name, Numbers.Bound(bound.Value), $"Failures per field demand, at {level}, {basis}.");
    }

    private KeyFigure WorstCase()
    {
        const string Name = "Worst case";
        var worst = findings.Worst;
        if (worst is null)
        {
            return new KeyFigure(Name, "unknown", "A table needs T and a max_rate column for it.");
        }

        if (worst.Tightest is double bound)
        {
            return new KeyFigure(Name, Numbers.Bound(bound), "The most that S can be under any use.");
        }

        var view = new WorstCaseView(worst, findings.Sources, top: 0);
        return new KeyFigure(Name, view.LackOfBound, worst.SumBound.Reason!);
    }
}
