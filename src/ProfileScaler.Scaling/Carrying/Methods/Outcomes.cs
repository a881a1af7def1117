using ProfileScaler.Scaling.Carrying.Steps;

namespace ProfileScaler.Scaling.Carrying.Methods;

/// <summary>
/// Finds how much the field took each way out of one step, which must take it no more than its counterpart did. A way
/// is known by its label in the source, such as <c>true</c> or <c>case 4</c>, and by the step that it leads to.
/// </summary>
internal sealed class Outcomes
{
    /// <summary>The two labels of the outcome that a switch takes when no case applies.</summary>
    private static readonly string[] DefaultLabels = ["default", "no case"];

    private readonly Precedent precedent;
    private readonly Step step;
    private readonly Step old;

    public Outcomes(Precedent precedent, Step step)
    {
        this.precedent = precedent;
        this.step = step;
        old = precedent.Diff.OldOf(step)!;
    }

    private List<Step> OldWays => precedent.Diff.Earlier.After(old);

    /// <summary>The most that the way to a next step was used, or null if the field had no such outcome.</summary>
    public Use? UseOfWayTo(Step next)
    {
        var oldWays = OldWaysFor(next);
        if (oldWays.Count == 0)
        {
            return null;
        }

        // A case that is gone, or that has no statement left, may now lead along any way.
        var cases = precedent.Diff.Later.After(step).SelectMany(way => CasesIn(LabelOf(way))).ToHashSet();
        var gone = OldWays.Where(way => !CasesIn(OldLabelOf(way)).All(cases.Contains));
        return Use.Sum(oldWays.Union(gone).Select(way => precedent.Measured.Way(old, way)));
    }

    /// <summary>A section of a switch has all its cases in one label, as in <c>case 1, case 2</c>.</summary>
    private static IEnumerable<string> CasesIn(string? label)
    {
        var cases = label is null ? [] : $", {label}".Split(", case ", StringSplitOptions.RemoveEmptyEntries);
        return cases.Select(each => each.TrimStart(',', ' ')).Select(each => DefaultLabels.Contains(each) ? "" : each);
    }

    private static HashSet<string> LabelsOf(Step decision)
    {
        var ofArms = decision.Condition?.Arms.SelectMany(arm => CasesIn(arm.Label)) ?? [];
        return [.. ofArms, .. CasesIn(decision.Condition?.Otherwise)];
    }

    private List<Step> OldWaysFor(Step next)
    {
        var cases = CasesIn(LabelOf(next)).ToList();
        if (!cases.TrueForAll(LabelsOf(old).Contains))
        {
            return [];
        }

        var withLabel = OldWays.FindAll(way => HaveSameLabel(next, way));
        var isLabelled = cases.Count > 0 && withLabel.TrueForAll(way => OldLabelOf(way) is not null);
        if (isLabelled && withLabel.Count > 0)
        {
            return withLabel;
        }

        // Where the labels do not tell, a way is known by the step that it leads to, or else by being left over.
        if (precedent.Diff.OldOf(next) is Step counterpart && withLabel.Contains(counterpart))
        {
            return [counterpart];
        }

        // A section that only jumps has no step in an optimised build, and leads where no section's own steps lie.
        var pastAllArms = OldWays.FindAll(way => old.ArmHolding(way) is null);
        if (withLabel.Count == 0 && precedent.Diff.Likeness.IsSameSource && pastAllArms.Count > 0)
        {
            return pastAllArms;
        }

        var keptWays = precedent.Diff.Later.After(step).Select(precedent.Diff.OldOf).OfType<Step>();
        var leftOver = withLabel.Except(keptWays).ToList();
        return leftOver.Count > 0 ? leftOver : OldWays;
    }

    private string? LabelOf(Step next) => precedent.Diff.Later.LabelOf(step, next);

    private string? OldLabelOf(Step oldNext) => precedent.Diff.Earlier.LabelOf(old, oldNext);

    /// <summary>A way with no label may be any outcome.</summary>
    private bool HaveSameLabel(Step next, Step oldNext)
    {
        var (label, oldLabel) = (LabelOf(next), OldLabelOf(oldNext));
        return label is null || oldLabel is null || CasesIn(label).Intersect(CasesIn(oldLabel)).Any();
    }
}
