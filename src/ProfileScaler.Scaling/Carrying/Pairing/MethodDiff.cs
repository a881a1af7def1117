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

        if (likeness.IsSameTextWithOtherCode || (!likeness.IsSameSource && likeness.HasOtherNamedConstants))
        {
            unchanged.ExceptWith(StepsWithUnseenChange());
        }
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

        // The step that ends a 'foreach' is only the word 'in', and the step before it gives the sequence.
        if (step.Condition is { Otherwise: "done" })
        {
            return IsSame(step) && Later.Before(step).All(IsSame);
        }

        // A switch may gain or lose a case, and its other cases still get what they did.
        return SwitchLikeness.IsSwitch(old) && SwitchLikeness.IsSwitch(step)
            ? SwitchLikeness.Holds(this, old, step)
            : IsSame(step);
    }

    /// <summary>Whether the first step of a handler stands for the same exceptions as before.</summary>
    public bool CatchesAsBefore(Step handler) => Likeness.IsSameSource || IsSame(handler);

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

    private static int? SizeOfSegment(StepGraph graph, int index)
    {
        var segments = graph.Routine.Map.Segments;
        return segments.ElementAtOrDefault(index + 1)?.Offset - segments[index].Offset;
    }

    /// <summary>
    /// The compiler can fold a named constant away, so that no operand shows its change. A step is then suspected if
    /// its code has another size for no reason that is seen, and all are if nothing at all is seen to have changed.
    /// </summary>
    private List<Step> StepsWithUnseenChange()
    {
        // A callee that is renamed or moved is a change that is seen, though it leaves its step the same.
        bool IsIdentical(Step step) => IsSame(step) && step.Operands.SequenceEqual(oldOf[step].Operands);
        if (Later.InSourceOrder.Count == Earlier.InSourceOrder.Count && Later.InSourceOrder.TrueForAll(IsIdentical))
        {
            return Later.InSourceOrder;
        }

        if (!Likeness.IsSameTextWithOtherCode)
        {
            return [];
        }

        bool IsResized(Step step) => SizeOfSegment(Later, step.Segment) != SizeOfSegment(Earlier, oldOf[step].Segment);
        var bySegment = Later.InSourceOrder.GroupBy(step => step.Segment).Where(steps => steps.All(IsSame));
        return [.. bySegment.SelectMany(steps => steps).Where(step => step.Decides && IsResized(step))];
    }
}
