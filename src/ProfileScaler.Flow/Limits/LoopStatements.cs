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
internal sealed class LoopStatements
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

    /// <summary>Gives each loop the innermost statement that holds all its code, unless an outer loop has it.</summary>
    private void MatchStatementsWithOwnLoop()
    {
        // Outer loops come first.
        foreach (var loop in graph.Loops)
        {
            var code = CodeIn(loop.Nodes).ToList();
            if (code.Count == 0)
            {
                continue;
            }

            // Of the statements that hold the code, the innermost is the one that starts last.
            var holdingAll = method.Loops.Where(statement => code.TrueForAll(part => Holds(statement, part)));
            var innermost = holdingAll.MaxBy(statement => (statement.Span.Line, statement.Span.Column));
            if (innermost is not null)
            {
                loopOf.TryAdd(innermost, loop);
            }
        }
    }

    /// <summary>Gives each statement that has no loop yet to the loop that it was joined into, if any.</summary>
    private void MatchJoinedStatements()
    {
        var unmatched = method.Loops.Where(statement => !loopOf.ContainsKey(statement)).ToList();
        foreach (var statement in unmatched)
        {
            var sharedLoop = graph.Loops.Find(loop => WasJoinedInto(loop, statement));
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

    /// <summary>The user's statements in some nodes of the graph.</summary>
    private IEnumerable<Statement> CodeIn(IEnumerable<int> nodes)
    {
        var segments = nodes.Where(graph.IsSegment).Select(node => method.Segments[node]);
        return segments.SelectMany(segment => segment.Statements).Where(statement => statement.IsCode);
    }
}
