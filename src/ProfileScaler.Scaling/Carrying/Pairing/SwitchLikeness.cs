using ProfileScaler.Flow.Calls;
using ProfileScaler.Scaling.Carrying.Steps;

namespace ProfileScaler.Scaling.Carrying.Pairing;

/// <summary>
/// Decides whether the cases that two versions of a switch share still choose the same values. The tests of a switch
/// belong to no statement, so the signs that a named constant has changed are looked for in the whole method.
/// </summary>
internal static class SwitchLikeness
{
    /// <summary>A switch expression is the one decision that has arms, and no outcome for when none is taken.</summary>
    public static bool IsSwitch(Step step) =>
        step.Kind == StepKind.Switch || step.Condition is { Arms.IsEmpty: false, Otherwise: null };

    public static bool Holds(MethodDiff diff, Step old, Step step)
    {
        var oldLabels = old.Condition!.Arms.Select(arm => arm.Label).ToList();
        var labels = step.Condition!.Arms.Select(arm => arm.Label).ToList();

        // Patterns can overlap, so the cases that both have must be in the same order.
        var isSameOrder = oldLabels.Intersect(labels).SequenceEqual(labels.Intersect(oldLabels));
        var hasLostCase = oldLabels.Except(labels).Any();
        return isSameOrder && HasSameSubject(diff, old, step) && !MayHaveOtherConstants(diff, hasLostCase);
    }

    private static bool HasSameSubject(MethodDiff diff, Step old, Step step)
    {
        var isSameText = diff.IsSame(step) || Likeness.IsSameText(old.Condition!.Text, step.Condition!.Text);

        // The heading of a switch statement, if it has any code, is the step before.
        var heading = step.Kind == StepKind.Switch ? diff.Later.Before(step) : [step];
        bool MeansOther(Step each) =>
            diff.Likeness.CallsEditedPredicate(each)
            || (
                !diff.IsSame(each)
                && each.Start is { Tokens: not 0 } start
                && start.Tokens == diff.OldOf(each)?.Start?.Tokens
            );
        return isSameText && !heading.Any(MeansOther);
    }

    private static bool MayHaveOtherConstants(MethodDiff diff, bool hasLostCase)
    {
        var (earlier, later) = (diff.Earlier.Routine, diff.Later.Routine);
        var hasLostOperand = HiddenOperandsOf(earlier).Except(HiddenOperandsOf(later)).Any();

        var hasOtherHash = diff.Likeness.HasOtherNamedConstants;
        return diff.Likeness.IsSameTextWithOtherCode
            ? hasOtherHash || hasLostOperand
            : hasOtherHash && (hasLostCase || hasLostOperand);
    }

    private static IEnumerable<uint> HiddenOperandsOf(Routine routine) =>
        routine.Map.Operands.Where(run => run.Line == 0).SelectMany(run => run.Hashes);
}
