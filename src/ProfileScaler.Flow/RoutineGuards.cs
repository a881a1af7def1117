using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow;

/// <summary>
/// The conditions within one method that must hold for each of its segments to run, in the source's words.
/// </summary>
/// <remarks>
/// A "guard" is a condition that is the only way into a segment: one outcome of a decision, or an exception. Every path
/// to a segment passes through its dominators, so its conditions are its own guard and the guards of those.
/// A "test" is one part of an expression, such as the <c>a</c> of <c>a &amp;&amp; b</c>. It is a condition only for the
/// rest of its own statement. All of this is wording for people to read, and no bound rests on it.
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

        // These are each node's guards without the tests. A node that has a guard or starts a statement inherits from
        // these, and so drops the tests that came before it.
        ImmutableStack<string>[] ofStatement = [.. conditionsOf];

        // The first node has no dominator. Every other comes after its own.
        foreach (var node in graph.Order.Skip(1))
        {
            var dominator = InheritsFrom(node);
            if (guardOf.TryGetValue(node, out var guard))
            {
                ofStatement[node] = ofStatement[dominator].Push(guard);
                conditionsOf[node] = ofStatement[node];
                continue;
            }

            ofStatement[node] = ofStatement[dominator];
            var inherited = StartsWithStatement(node) ? ofStatement[dominator] : conditionsOf[dominator];
            var test = StartsWithStatement(node) ? null : TestsThatLeadTo(node);
            conditionsOf[node] = test is null ? inherited : inherited.Push(test);
        }
    }

    /// <summary>A segment's conditions, from the innermost outwards.</summary>
    public IEnumerable<string> NearestFirst(int segment) => conditionsOf[segment];

    /// <summary>
    /// The guard of each segment that has one. The map's own words come first, which it has for an arm of a switch
    /// expression and for a <c>catch</c> that awaits.
    /// </summary>
    private Dictionary<int, string> GuardOfEachSegment()
    {
        var guardOf = new Dictionary<int, string>();
        foreach (var (index, segment) in routine.Map.Segments.Index().Where(each => each.Item.Guard is not null))
        {
            guardOf[index] = segment.Guard!;
        }

        foreach (var decision in routine.Decisions.Where(IsNamedAsWhole))
        {
            foreach (var outcome in decision.Outcomes)
            {
                // That a loop comes to its end is no condition that a test has to bring about.
                if (outcome.IsOnlyWayIn && !EndsLoop(decision, outcome))
                {
                    guardOf.TryAdd(outcome.Target, routine.Words.Phrase(decision, outcome));
                }
            }
        }

        foreach (var handler in routine.SegmentsEnteredOnlyByException())
        {
            guardOf.TryAdd(handler, Segment.GuardOfHandler);
        }

        return guardOf;
    }

    /// <summary>Whether a decision is the user's, and is not one test in an expression, which is named apart.</summary>
    private bool IsNamedAsWhole(Decision decision) =>
        !routine.Words.IsAdded(decision)
        && (routine.Words.HasArms(decision) || routine.Map.Segments[decision.Head].Test is null);

    /// <summary>
    /// Whether a node does not go on with an earlier statement. A node that is no segment is a header that was added to
    /// a loop with several ways in, and has no code.
    /// </summary>
    private bool StartsWithStatement(int node) =>
        !routine.Graph.IsSegment(node)
        || routine.Map.Segments[node].Statements is [{ Role: StatementRole.Start or StatementRole.Brace }, ..];

    /// <summary>The tests in an expression of which one leads to a node, or null if it has another way in.</summary>
    private string? TestsThatLeadTo(int node)
    {
        var phrases = new List<string>();
        foreach (var source in routine.Graph.ForwardPredecessors[node].Order())
        {
            var isBranch = routine.Graph.IsSegment(source) && routine.Graph.Branches(source).Contains(node);
            var test = isBranch ? routine.Map.Segments[source].Test : null;
            if (test is null)
            {
                return null;
            }

            phrases.Add(DecisionWords.Phrase(test, source, node));
        }

        return phrases.Count == 0 ? null : string.Join(" or ", phrases);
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

        // A loop that decides at the end of a trip, as 'do' does, has no test. Its header is a part of its body.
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
}
