using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;

namespace ProfileScaler.Flow;

/// <summary>
/// The conditions within one method that must hold for each of its segments to run, in the source's words.
/// </summary>
/// <remarks>
/// A "guard" is a condition that is the only way into a segment: one outcome of a decision, or an exception. Every path
/// to a segment passes through its dominators, so its conditions are its own guard and the guards of those.
/// </remarks>
internal sealed class RoutineGuards
{
    private readonly Routine routine;

    /// <summary>Each node's conditions, the nearest on top. A node shares the rest with its dominator.</summary>
    private readonly ImmutableStack<string>[] conditionsOf;

    public RoutineGuards(Routine routine)
    {
        this.routine = routine;
        var graph = routine.Graph;
        var guardOf = GuardOfEachSegment();

        conditionsOf = new ImmutableStack<string>[graph.Successors.Count];
        Array.Fill(conditionsOf, ImmutableStack<string>.Empty);

        // The first node has no dominator. Every other comes after its own.
        foreach (var node in graph.Order.Skip(1))
        {
            var conditions = conditionsOf[InheritsFrom(node)];
            if (guardOf.TryGetValue(node, out var guard))
            {
                conditions = conditions.Push(guard);
            }

            conditionsOf[node] = conditions;
        }
    }

    /// <summary>A segment's conditions, from the innermost outwards.</summary>
    public IEnumerable<string> NearestFirst(int segment) => conditionsOf[segment];

    private Dictionary<int, string> GuardOfEachSegment()
    {
        var guardOf = new Dictionary<int, string>();
        foreach (var decision in routine.Decisions)
        {
            foreach (var outcome in decision.Outcomes)
            {
                // That a loop comes to its end is no condition that a test has to bring about.
                if (outcome.IsOnlyWayIn && !EndsLoop(decision, outcome))
                {
                    guardOf.TryAdd(outcome.Target, Describe(decision, outcome));
                }
            }
        }

        foreach (var handler in routine.SegmentsEnteredOnlyByException())
        {
            guardOf.TryAdd(handler, "an exception is thrown");
        }

        return guardOf;
    }

    /// <summary>
    /// Whether the decision is part of the test at a loop's header, and the outcome leaves that loop.
    /// </summary>
    private bool EndsLoop(Decision decision, Outcome outcome)
    {
        var loop = routine.Graph.LoopOf(decision.Head);
        if (loop is null)
        {
            return false;
        }

        var startsTest = loop.Header == decision.Head && loop.Test.Count > 0;
        return (startsTest || ContinuesTest(decision.Head, loop)) && !routine.Graph.Contains(loop, outcome.Target);
    }

    /// <summary>Whether a node is a later part of a loop's condition, as the 'b' of <c>while (a || b)</c> is.</summary>
    private bool ContinuesTest(int node, Loop loop) =>
        node != loop.Header
        && loop.Test.Contains(node)
        && routine.Graph.IsSegment(node)
        && OutcomeLabels.FirstStatementStartedIn(routine.Map.Segments[node]) is null;

    /// <summary>A node's dominator. What follows a loop passes over the parts of the condition that ended it.</summary>
    private int InheritsFrom(int node)
    {
        var graph = routine.Graph;
        var dominator = graph.Dominator[node];
        var loop = graph.LoopOf(dominator);
        while (loop is not null && !graph.Contains(loop, node) && ContinuesTest(dominator, loop))
        {
            dominator = graph.Dominator[dominator];
        }

        return dominator;
    }

    private string Describe(Decision decision, Outcome outcome)
    {
        if (decision.Condition is null)
        {
            return $"{PlaceOf(decision)} goes to {outcome.Label}";
        }

        // The label "next" is that of the body of a foreach.
        return outcome.Label switch
        {
            "next" => $"there is a next {decision.Condition}",
            "true" or "false" => $"{decision.Condition} is {outcome.Label}",
            _ => $"{decision.Condition} goes to {outcome.Label}",
        };
    }

    /// <summary>Names a decision whose text is not known.</summary>
    private string PlaceOf(Decision decision)
    {
        var head = routine.Map.Segments[decision.Head];
        var lastStatement = head.Statements.LastOrDefault(statement => statement.IsCode);
        if (lastStatement is null)
        {
            return $"the branch at IL offset {head.Offset}";
        }

        return $"line {lastStatement.Span.Line}";
    }
}
