using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Graphs;

/// <summary>
/// Groups a method's branches into the decisions of its source. The compiler turns one condition into several segments:
/// <code>
/// if (a &amp;&amp; b) X else Y          head: if (!a) goto Y
///                               next: if (!b) goto Y
///                                     X
/// </code>
/// Here the first two segments are one decision, whose outcomes lead to X and Y.
/// </summary>
internal sealed class DecisionFinder(MethodMap method, FlowGraph graph)
{
    private readonly OutcomeLabels outcomeLabels = new(method, graph);

    /// <summary>The method's decisions, in the order of their IL.</summary>
    public List<Decision> Find()
    {
        var decisions = new List<Decision>();
        var inEarlierDecision = new HashSet<int>();
        foreach (var head in graph.Order.Where(graph.IsSegment).Order())
        {
            if (inEarlierDecision.Contains(head))
            {
                continue;
            }

            // A condition's "arms" are the stretches of source that its outcomes lead to. One with none, such as
            // 'c ? a : b', has its outcomes within one statement. Grouping up to the next statement would swallow them.
            var condition = method.Segments[head].Condition;
            var isInSource = condition is not null && !condition.Arms.IsEmpty;
            var members = isInSource ? SegmentsOfCondition(head) : [head];
            var outcomes = OutcomesOf(head, members, condition);

            // A branch that the source does not show, and that guards no code, is the compiler's own.
            var isUsersCode = isInSource || outcomes.Any(GuardsCode);
            if (outcomes.Length > 1 && isUsersCode)
            {
                decisions.Add(new Decision(head, condition?.Text, outcomes));
                inEarlierDecision.UnionWith(members);
            }
        }

        return decisions;
    }

    private bool GuardsCode(Outcome outcome) => outcome.IsOnlyWayIn && method.Segments[outcome.Target].Length > 0;

    /// <summary>The segment where a condition starts, and those that evaluate the rest of it.</summary>
    private HashSet<int> SegmentsOfCondition(int head)
    {
        var members = new HashSet<int> { head };
        var candidates = new Stack<int>(graph.Branches(head));
        while (candidates.Count > 0)
        {
            var candidate = candidates.Pop();
            if (members.Contains(candidate) || !ContinuesCondition(candidate, members))
            {
                continue;
            }

            members.Add(candidate);
            foreach (var next in graph.Branches(candidate))
            {
                candidates.Push(next);
            }
        }

        return members;
    }

    /// <summary>
    /// Whether a segment evaluates more of the members' condition. One that starts a statement or a loop, that leads
    /// nowhere, or that other code also leads to, is instead the target of an outcome.
    /// </summary>
    private bool ContinuesCondition(int segment, HashSet<int> members)
    {
        var startsStatement = OutcomeLabels.FirstStatementStartedIn(method.Segments[segment]) is not null;
        if (startsStatement || graph.IsLoopHeader(segment))
        {
            return false;
        }

        var leadsOn = graph.Branches(segment).Any();
        return leadsOn && IsEnteredOnlyFrom(members, segment);
    }

    /// <summary>Whether every edge to a segment, apart from the back edges of loops, comes from the members.</summary>
    private bool IsEnteredOnlyFrom(HashSet<int> members, int segment) =>
        graph.ForwardPredecessors[segment].All(members.Contains);

    private ImmutableArray<Outcome> OutcomesOf(int head, HashSet<int> members, Condition? condition)
    {
        var sourcesByTarget = ExitsOf(head, members);
        var labels = outcomeLabels.Of([.. sourcesByTarget.Keys], condition);

        var outcomes = new List<Outcome>();
        foreach (var (target, sources) in sourcesByTarget)
        {
            var label = labels[outcomes.Count];
            var repeatsLoop = sources.Exists(source => graph.LoopRepeatedBy(source, target) is not null);
            var isOnlyWayIn = !repeatsLoop && IsEnteredOnlyFrom(members, target);
            var measuredBy = SegmentsThatMeasure(target, sources, isOnlyWayIn);
            outcomes.Add(new Outcome(label, target, isOnlyWayIn, measuredBy, [.. sources]));
        }

        return [.. outcomes];
    }

    /// <summary>Each segment that a decision leads to, in order, with the members that branch to it.</summary>
    private SortedDictionary<int, List<int>> ExitsOf(int head, HashSet<int> members)
    {
        var sourcesByTarget = new SortedDictionary<int, List<int>>();
        foreach (var source in members)
        {
            // A branch back to the head is a way out too, since the decision is then made anew.
            var targets = graph.Branches(source).Where(target => target == head || !members.Contains(target));
            foreach (var target in targets)
            {
                sourcesByTarget.TryAdd(target, []);
                sourcesByTarget[target].Add(source);
            }
        }

        return sourcesByTarget;
    }

    /// <summary>The segments whose counts add up to the times that an outcome was taken, if there are such.</summary>
    private ImmutableArray<int> SegmentsThatMeasure(int target, List<int> sources, bool isOnlyWayIn)
    {
        // A loop's header will not do, since it also runs for each later trip.
        if (isOnlyWayIn && !graph.IsLoopHeader(target))
        {
            return [target];
        }

        // A profile counts segments and not edges, so a source measures an edge only if it has no other branch.
        var sourcesLeadNowhereElse = sources.TrueForAll(source => graph.Branches(source).Count() == 1);
        return sourcesLeadNowhereElse ? [.. sources] : [];
    }
}
