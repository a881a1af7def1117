using ProfileScaler.Scaling.Carrying.Steps;

namespace ProfileScaler.Scaling.Carrying.Pairing;

/// <summary>How the steps of a later method correspond to those of an earlier one with other IL.</summary>
internal sealed class MethodDiff
{
    private readonly Dictionary<Step, Step> oldOf = [];
    private readonly HashSet<Step> unchanged = [];

    /// <summary>Compares two versions of one method.</summary>
    public MethodDiff(StepGraph earlier, StepGraph later, Likeness likeness)
        : this(earlier, later, likeness, StepDiff.Of(earlier.InSourceOrder, later.InSourceOrder, likeness))
    {
        IsWhole = true;
        oldOf[later.Entry] = earlier.Entry;
        oldOf[later.Exit] = earlier.Exit;
    }

    private MethodDiff(StepGraph earlier, StepGraph later, Likeness likeness, List<(Step Old, Step Step)> pairs)
    {
        Earlier = earlier;
        Later = later;
        Likeness = likeness;
        foreach (var (old, step) in pairs)
        {
            oldOf[step] = old;
            if (likeness.AreSame(old, step))
            {
                unchanged.Add(step);
            }
        }
    }

    public StepGraph Earlier { get; }

    public StepGraph Later { get; }

    public Likeness Likeness { get; }

    /// <summary>False if the later method is new, and was made of a part of the earlier one.</summary>
    public bool IsWhole { get; }

    /// <summary>The earlier steps that the later method has unchanged.</summary>
    public IEnumerable<Step> KeptSteps => unchanged.Select(step => oldOf[step]);

    /// <summary>The earlier steps that have moved into a new method.</summary>
    public HashSet<Step> GivenAway { get; } = [];

    /// <summary>Looks for the steps of a new method among those that this one has lost.</summary>
    public MethodDiff WithLostSteps(StepGraph added, Likeness likeness)
    {
        List<Step> lost = [.. Earlier.InSourceOrder.Except(KeptSteps).Except(GivenAway)];
        return new MethodDiff(Earlier, added, likeness, StepDiff.Of(lost, added.InSourceOrder, likeness));
    }

    /// <summary>The earlier step that a later one is, or replaces. Null if it is new.</summary>
    public Step? OldOf(Step step) => oldOf.GetValueOrDefault(step);

    public bool IsSame(Step step) => unchanged.Contains(step);

    /// <summary>
    /// Whether it is a call that only a Debug build of the same source makes, as <c>Debug.Assert</c> is.
    /// </summary>
    public bool IsDebugOnly(Step step) =>
        Likeness.IsSameSource
        && Later.Routine.Assembly.Optimized == false
        && OldOf(step) is null
        && step.Callees.Count > 0;

    /// <summary>
    /// Whether a step chooses among its outcomes as its counterpart did. One that has no choice does.
    /// </summary>
    public bool DecidesAsBefore(Step step)
    {
        if (OldOf(step) is not Step old)
        {
            return false;
        }

        if (Likeness.IsSameSource || !step.Decides)
        {
            return true;
        }

        // A switch may gain or lose a case, and its other cases still get what they did.
        return IsSwitch(old) && IsSwitch(step) ? SwitchesAlike(old, step) : IsSame(step);
    }

    /// <summary>Whether a step takes the way to a next one as its counterpart did, or else less often.</summary>
    public bool TakesAtMostAsBefore(Step step, Step next)
    {
        if (DecidesAsBefore(step))
        {
            return true;
        }

        if (OldOf(step) is not Step old || Likeness.CallsEditedPredicate(step))
        {
            return false;
        }

        var rarer = NarrowedConditions.RarerOutcome(old, step);
        return rarer is not null && rarer == Later.LabelOf(step, next);
    }

    /// <summary>A switch expression is the one decision that has arms, and no outcome for when none is taken.</summary>
    private static bool IsSwitch(Step step) =>
        step.Kind == StepKind.Switch || step.Condition is { Arms.IsEmpty: false, Otherwise: null };

    /// <summary>Patterns can overlap, so the cases that both have must be in the same order.</summary>
    private bool SwitchesAlike(Step old, Step step)
    {
        var oldLabels = old.Condition!.Arms.Select(arm => arm.Label).ToList();
        var labels = step.Condition!.Arms.Select(arm => arm.Label).ToList();
        var isSameSubject = IsSame(step) || Likeness.IsSameText(old.Condition.Text, step.Condition.Text);
        return isSameSubject && oldLabels.Intersect(labels).SequenceEqual(labels.Intersect(oldLabels));
    }
}
