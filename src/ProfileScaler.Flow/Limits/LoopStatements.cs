using System.Text.RegularExpressions;
using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Limits;

/// <summary>
/// Matches the loop statements of a method's source to the loops of its flow graph. Most loops come from one statement.
/// A loop made with <c>goto</c> has none, and nested statements that start at the same place become one loop:
/// <code>
/// do { do { ... } while (a); } while (b);
/// </code>
/// </summary>
/// <remarks>
/// The statements give a loop its limit key. A bound in a statement's comment is used only if the loop has no other
/// statement, since a joined loop makes the trips of all of them. So each joined statement has to be found too.
/// </remarks>
internal sealed partial class LoopStatements
{
    private readonly MethodMap method;
    private readonly FlowGraph graph;
    private readonly Dictionary<SourceLoop, Loop> loopOf = [];

    private LoopStatements(Routine routine)
    {
        method = routine.Map;
        graph = routine.Graph;
    }

    /// <summary>The statements that each loop of the graph was compiled from.</summary>
    public static ILookup<Loop, SourceLoop> Match(Routine routine)
    {
        var matcher = new LoopStatements(routine);
        if (!routine.Map.Loops.IsEmpty)
        {
            matcher.MatchStatementsWithOwnLoop();
            matcher.MatchJoinedStatements();
        }

        return matcher.loopOf.ToLookup(match => match.Value, match => match.Key);
    }

    private static bool Holds(SourceLoop statement, Statement code) =>
        statement.Document == code.Document && statement.Span.Contains(code.Span);

    /// <summary>Whether a heading is that of a <c>foreach</c>, or of a <c>for</c> with an initialiser.</summary>
    [GeneratedRegex(@"^(await )?foreach\b|^for ?\( ?[^; ]")]
    private static partial Regex HasInitializer();

    /// <summary>
    /// Gives each loop the innermost statement that holds all its code, unless an outer loop has that statement, or the
    /// loop only restarts it.
    /// </summary>
    private void MatchStatementsWithOwnLoop()
    {
        // Outer loops come first.
        foreach (var loop in graph.Loops)
        {
            var innermost = StatementsAround(loop).FirstOrDefault(statement => !Restarts(loop, statement));
            if (innermost is not null)
            {
                loopOf.TryAdd(innermost, loop);
            }
        }
    }

    /// <summary>The statements that hold all of a loop's code, innermost first. A loop with no code has none.</summary>
    private List<SourceLoop> StatementsAround(Loop loop)
    {
        var code = CodeIn(loop.Nodes).ToList();
        var holdingAll = method.Loops.Where(statement =>
            code.Count > 0 && code.TrueForAll(part => Holds(statement, part))
        );

        // Of nested statements, the innermost is the one that starts last.
        return [.. holdingAll.OrderByDescending(statement => (statement.Span.Line, statement.Span.Column))];
    }

    /// <summary>
    /// Whether a loop runs a whole statement again, though it has no code outside that statement. So it is in
    /// <c>for (;;) { for (var i = 0; i &lt; 3; i++) { ... } }</c>, or where a <c>goto</c> leads back to the start. The
    /// sign is that the loop holds the initialiser, which the statement's own loop does not.
    /// </summary>
    private bool Restarts(Loop loop, SourceLoop statement)
    {
        var holdsInitializer = HasInitializer().IsMatch(statement.Text) && HoldsFirstCodeOf(loop, statement);
        var innerLoops = graph.Loops.Where(inner => inner.Parent == loop);
        return holdsInitializer && innerLoops.Any(inner => StatementsAround(inner).FirstOrDefault() == statement);
    }

    /// <summary>Whether a loop holds the code of a statement that comes first in the IL.</summary>
    private bool HoldsFirstCodeOf(Loop loop, SourceLoop statement)
    {
        var segments = Enumerable.Range(0, method.Segments.Length);
        var first = segments.First(segment => CodeIn([segment]).Any(code => Holds(statement, code)));
        return graph.Contains(loop, first);
    }

    /// <summary>Gives each statement that has no loop yet to the loop that it was joined into, if any.</summary>
    private void MatchJoinedStatements()
    {
        var unmatched = method.Loops.Where(statement => !loopOf.ContainsKey(statement)).ToList();
        foreach (var statement in unmatched)
        {
            var sharedLoop = graph.Loops.Find(loop => WasJoinedInto(loop, statement)) ?? LoopThatStarts(statement);
            if (sharedLoop is not null)
            {
                loopOf[statement] = sharedLoop;
            }
        }
    }

    /// <summary>Whether a statement holds a loop's header, and lies within a statement of that loop.</summary>
    private bool WasJoinedInto(Loop loop, SourceLoop statement)
    {
        var holdsHeader = CodeIn([loop.Header]).Any(code => Holds(statement, code));
        if (!holdsHeader)
        {
            return false;
        }

        var statementsOfLoop = loopOf.Where(match => match.Value == loop).Select(match => match.Key);
        return statementsOfLoop.Any(outer => outer.Span.Contains(statement.Span));
    }

    /// <summary>
    /// The loop with which a statement's body starts, if it might have been joined with that statement. An endless
    /// statement leaves no code to tell by: <c>for (;;) { while (a) { ... } }</c> is one loop, all of whose code lies
    /// in the <c>while</c>. A <c>foreach</c> has code in each trip, so it is never joined unseen.
    /// </summary>
    private Loop? LoopThatStarts(SourceLoop statement)
    {
        var isForEach =
            statement.Text.StartsWith("foreach", StringComparison.Ordinal)
            || statement.Text.StartsWith("await", StringComparison.Ordinal);
        if (isForEach)
        {
            return null;
        }

        var firstLoop = graph
            .Loops.Where(loop => StatementsAround(loop).Contains(statement))
            .MinBy(loop => loop.Nodes.Min());
        if (firstLoop is null)
        {
            return null;
        }

        // An initialiser comes before the body, and hides where that starts, so the loop is then taken to start it.
        var startsBody = HasInitializer().IsMatch(statement.Text) || HoldsFirstCodeOf(firstLoop, statement);
        return startsBody ? firstLoop : null;
    }

    /// <summary>The user's statements in some nodes of the graph.</summary>
    private IEnumerable<Statement> CodeIn(IEnumerable<int> nodes)
    {
        var segments = nodes.Where(graph.IsSegment).Select(node => method.Segments[node]);
        return segments.SelectMany(segment => segment.Statements).Where(statement => statement.IsCode);
    }
}
