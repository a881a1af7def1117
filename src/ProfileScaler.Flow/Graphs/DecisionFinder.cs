using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Graphs;

/// <summary>Groups a method's branches into the decisions of its source, and names their outcomes.</summary>
internal sealed class DecisionFinder(MethodMap method, FlowGraph graph)
{
    // Debug builds reach a statement through a few jumps at most.
    private const int LongestDetour = 8;

    public List<Decision> Find()
    {
        var decisions = new List<Decision>();
        var taken = new HashSet<int>();
        foreach (var head in graph.Order.Where(graph.IsSegment).Order().Where(node => !taken.Contains(node)))
        {
            var condition = method.Segments[head].Condition;
            var group = condition is { Arms.IsEmpty: false } ? RestOfCondition(head) : [head];
            var outcomes = OutcomesOf(group, condition);

            // A branch that the source does not show, and that guards no code, is the compiler's own.
            if (
                outcomes.Length > 1
                && (
                    condition is { Arms.IsEmpty: false }
                    || outcomes.Any(outcome => outcome.IsOnlyWayIn && method.Segments[outcome.Target].Length > 0)
                )
            )
            {
                decisions.Add(new Decision(head, condition?.Text, outcomes));
                taken.UnionWith(group);
            }
        }

        return decisions;
    }

    private HashSet<int> RestOfCondition(int head)
    {
        var group = new HashSet<int> { head };
        for (var pending = new Stack<int>(graph.Branches(head)); pending.TryPop(out var next); )
        {
            if (
                FirstStatement(next) is null
                && !IsHeader(next)
                && graph.Branches(next).Any()
                && graph.ForwardPredecessors[next].All(group.Contains)
                && group.Add(next)
            )
            {
                graph.Branches(next).ToList().ForEach(pending.Push);
            }
        }

        return group;
    }

    private ImmutableArray<Outcome> OutcomesOf(HashSet<int> group, Condition? condition)
    {
        var head = group.First();
        var exits = group
            .SelectMany(graph.Branches, (source, target) => (source, target))
            .Where(edge => edge.target == head || !group.Contains(edge.target))
            .GroupBy(edge => edge.target, edge => edge.source)
            .OrderBy(exit => exit.Key)
            .ToList();
        var labels = Labels([.. exits.Select(exit => exit.Key)], condition);
        return
        [
            .. exits.Select(
                (exit, index) =>
                {
                    var isOnlyWayIn =
                        !exit.Any(source => graph.RepeatedBy(source, exit.Key) is not null)
                        && graph.ForwardPredecessors[exit.Key].All(group.Contains);
                    ImmutableArray<int> meters =
                        isOnlyWayIn && !IsHeader(exit.Key) ? [exit.Key]
                        : exit.All(source => graph.Branches(source).Count() == 1) ? [.. exit]
                        : [];
                    return new Outcome(labels[index], exit.Key, isOnlyWayIn, meters, [.. exit]);
                }
            ),
        ];
    }

    private string[] Labels(int[] targets, Condition? condition)
    {
        var labels = Array.ConvertAll(targets, target => ArmAt(target, condition)?.Label);
        if (labels.Count(label => label is null) == 1 && condition is not null)
        {
            // The compiler can leave no trace of an arm such as 'continue', which is then the one label not yet used.
            var unused = condition.Arms.Select(arm => arm.Label).Prepend(condition.Otherwise).Except(labels).ToList();
            labels[Array.IndexOf(labels, null)] = unused.Distinct().Count() == 1 ? unused[0] : null;
        }

        return
        [
            .. labels.Select(
                (label, index) =>
                    label is not null && labels.Count(other => other == label) == 1 ? label : $"branch {index + 1}"
            ),
        ];
    }

    private Arm? ArmAt(int target, Condition? condition)
    {
        for (
            var steps = 0;
            FirstStatement(target) is null && steps < LongestDetour && graph.Branches(target).ToList() is [var next];
            steps++
        )
        {
            target = next;
        }

        return FirstStatement(target) is { } statement
            ? condition
                ?.Arms.Where(arm => arm.Span.Contains(statement.Span))
                .MaxBy(arm => (arm.Span.Line, arm.Span.Column))
            : null;
    }

    private Statement? FirstStatement(int segment) =>
        method
            .Segments[segment]
            .Statements.FirstOrDefault(statement => statement.Role is StatementRole.Start or StatementRole.Brace);

    private bool IsHeader(int node) => graph.LoopOf(node)?.Header == node;
}
