using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling.Carrying.Pairing;
using ProfileScaler.Scaling.Carrying.Steps;

namespace ProfileScaler.Scaling.Carrying.Methods;

/// <summary>
/// Pairs the later parts of one statement, such as the arms of <c>a ? b : c</c>, with those that it had.
/// </summary>
internal sealed class PartPairs(MethodDiff diff, Step step, Step old)
{
    /// <summary>The earlier parts that a part can be. There are none if nothing shows which it was.</summary>
    public List<StepPart> CounterpartsOf(StepPart part)
    {
        var position = step.Parts.IndexOf(part);
        if (!diff.IsSame(step))
        {
            return BranchAlike() && !diff.Likeness.CallsEditedPredicate(step) ? [old.Parts[position]] : [];
        }

        var isCutAlike = diff.Likeness.AreBuiltAlike
            ? step.Parts.Count == old.Parts.Count
            : step.Shapes.SequenceEqual(old.Shapes);
        if (isCutAlike)
        {
            return [old.Parts[position]];
        }

        // Debug and Release may cut a statement in different ways, but keep the order of the parts that do the same
        // work.
        List<StepPart> Alike(Step statement) =>
            [.. statement.Parts.Skip(1).Where(each => each.Statement.Shape == part.Statement.Shape)];
        var (alike, oldAlike) = (Alike(step), Alike(old));
        var doesWork = part.Statement.Shape is not (Statement.ShapeOfJump or Statement.ShapeOfOne);
        return doesWork && alike.Count == oldAlike.Count ? [oldAlike[alike.IndexOf(part)]] : oldAlike;
    }

    private static List<int> JumpsFrom(int index, Segment segment) =>
        [.. segment.Edges.Where(edge => edge.Kind == EdgeKind.Normal).Select(edge => edge.Target - index)];

    /// <summary>
    /// Whether an edited statement makes the same tests as before, which then lead to the same parts.
    /// </summary>
    private bool BranchAlike()
    {
        // What the last part tests decides only which step comes next.
        var pairs = step.Parts.Zip(old.Parts).SkipLast(1);
        return diff.Likeness.AreBuiltAlike
            && step.Parts.Count == old.Parts.Count
            && pairs.All(pair => EndAlike(pair.First, pair.Second));
    }

    private bool EndAlike(StepPart part, StepPart oldPart)
    {
        var segment = diff.Later.Routine.Map.Segments[part.Segment];
        var oldSegment = diff.Earlier.Routine.Map.Segments[oldPart.Segment];
        var jumps = JumpsFrom(part.Segment, segment);
        var isAdded = segment.Branch == BranchKind.Added && oldSegment.Branch == BranchKind.Added;

        // A named constant can change under the same text, and the shape shows its value.
        var testsTheSame =
            Likeness.IsSameText(oldSegment.Test?.Text, segment.Test?.Text)
            && oldSegment.Test == segment.Test
            && oldPart.Statement.Shape == part.Statement.Shape;
        return jumps.SequenceEqual(JumpsFrom(oldPart.Segment, oldSegment))
            && (jumps.Count <= 1 || isAdded || testsTheSame);
    }
}
