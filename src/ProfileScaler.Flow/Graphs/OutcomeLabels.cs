using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Graphs;

/// <summary>
/// Names the outcomes of a decision. A condition has "arms": stretches of source with a label such as <c>true</c> or
/// <c>case 4</c>. An outcome takes the label of the arm that holds the first statement that it leads to. One that gets
/// no label of its own that way is called <c>branch 1</c>, <c>branch 2</c> and so on, by its position.
/// </summary>
internal sealed class OutcomeLabels(MethodMap method, FlowGraph graph)
{
    // Debug builds reach a statement through a few jumps at most.
    private const int MostJumps = 8;

    /// <summary>The first statement or brace that starts in a segment, if any.</summary>
    public static Statement? FirstStatementStartedIn(Segment segment) =>
        segment.Statements.FirstOrDefault(statement => statement.Role is StatementRole.Start or StatementRole.Brace);

    /// <summary>A label for each outcome.</summary>
    /// <param name="targets">The segment that each outcome leads to.</param>
    /// <param name="condition">The decision's condition, if the source was at hand.</param>
    public string[] Of(int[] targets, Condition? condition)
    {
        var armLabels = condition is null ? new string?[targets.Length] : ArmLabelsOf(targets, condition);
        var labels = new string[targets.Length];
        for (var index = 0; index < labels.Length; index++)
        {
            var label = armLabels[index];
            if (label is null || armLabels.Count(other => other == label) > 1)
            {
                label = $"branch {index + 1}";
            }

            labels[index] = label;
        }

        return labels;
    }

    /// <summary>
    /// For each outcome, its label in the source, or null if that is not known. Several may share one, as when a
    /// switch reaches an arm by two ways.
    /// </summary>
    public string?[] InSource(int[] targets, Condition condition)
    {
        var labels = ArmLabelsOf(targets, condition);
        var arms = condition.Arms.Select(arm => arm.Label).Where(label => label != condition.Otherwise);
        var everyArmIsFound = arms.All(labels.Contains);
        foreach (var (index, target) in targets.Index())
        {
            // Otherwise is the label for an outcome that leads to none of the arms. An unlabelled outcome gets it only
            // if every other label already has an outcome, and this one is seen to reach a statement.
            if (everyArmIsFound && FirstStatementFrom(target) is not null)
            {
                labels[index] ??= condition.Otherwise;
            }
        }

        return labels;
    }

    /// <summary>For each outcome, the label of its arm, or null if that is not known.</summary>
    private string?[] ArmLabelsOf(int[] targets, Condition condition)
    {
        var labels = Array.ConvertAll(targets, target => ArmAt(target, condition)?.Label);

        // The compiler can leave no trace of an arm such as 'continue'. If one outcome is left without a label, and one
        // label without an outcome, the two belong together.
        var unlabelled = labels.Count(label => label is null);
        if (unlabelled == 1)
        {
            var allLabels = condition.Arms.Select(arm => arm.Label).Prepend(condition.Otherwise);
            var unusedLabels = allLabels.Except(labels).ToList();
            if (unusedLabels.Count == 1)
            {
                labels[Array.IndexOf(labels, null)] = unusedLabels[0];
            }
        }

        return labels;
    }

    private Arm? ArmAt(int target, Condition condition)
    {
        var statement = FirstStatementFrom(target);
        if (statement is null)
        {
            return null;
        }

        // Of the arms that hold the statement, the innermost is the one that starts last.
        var armsAround = condition.Arms.Where(arm => arm.Span.Contains(statement.Span));
        return armsAround.MaxBy(arm => (arm.Span.Line, arm.Span.Column));
    }

    /// <summary>The first statement that starts in a segment, or in one to which it leads with no choice.</summary>
    public Statement? FirstStatementFrom(int segment)
    {
        for (var jumps = 0; jumps <= MostJumps; jumps++)
        {
            var statement = FirstStatementStartedIn(method.Segments[segment]);
            if (statement is not null)
            {
                return statement;
            }

            var branches = graph.Branches(segment).ToList();
            if (branches.Count != 1)
            {
                return null;
            }

            segment = branches[0];
        }

        return null;
    }
}
