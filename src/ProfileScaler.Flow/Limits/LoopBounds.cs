using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Limits;

/// <summary>Gives each loop of a method its name, its observed mean, and the tightest bound that is known.</summary>
internal sealed class LoopBounds(Routine routine, LimitBook book)
{
    private const string Why = "No bound on its trips is known.";

    private FlowGraph Graph => routine.Graph;

    /// <param name="demandsServed">For a loop that makes a demand on every trip, the number of demands.</param>
    public Dictionary<Loop, Bound> Find(Func<Loop, double?> demandsServed)
    {
        var statements = MatchStatements();
        var keys = new UniqueKeys();
        return Graph
            .Loops.OrderBy(loop => loop.Nodes.Min())
            .ThenBy(loop => loop.Depth)
            .ToDictionary(
                loop => loop,
                loop =>
                {
                    var own = statements[loop].ToList();
                    var key = keys.Next(
                        $"{routine.Key}: {(own.Count > 0 ? string.Join(" with ", own.Select(statement => statement.Text)) : "loop")}"
                    );
                    var proved = new[]
                    {
                        Graph.IsSegment(loop.Header) ? routine.Map.Segments[loop.Header].LoopBound : null,
                        demandsServed(loop),
                    }.Min();

                    // Two loops that the compiler joined into one make more trips than a comment on either states.
                    return BoundOf(loop, key, proved, own is [var only] ? only.StatedBound : null);
                }
            );
    }

    private Bound BoundOf(Loop loop, string key, double? proved, long? inComment)
    {
        var at = Graph.IsSegment(loop.Header) && loop.Test.Count > 0 ? loop.Header : loop.Nodes.Min();
        var entries = Math.Min(Count(loop.Header), Graph.ForwardPredecessors[loop.Header].Sum(Count));

        // Plumbing is left out, since a state machine also runs it to resume.
        var trips = loop
            .Nodes.Where(node =>
                Graph.IsSegment(node) && Graph.LoopOf(node) == loop && routine.Map.Segments[node].Length > 0
            )
            .Select(node => Count(node) - (loop.Test.Contains(node) ? entries : 0))
            .Append(0)
            .Max();
        double? mean = entries > 0 ? trips / entries : null;

        var bound = book.Stated(LimitKind.Loop, key, routine, at, mean, inComment, Why);
        if (proved is { } trusted && !(bound?.Value < trusted) && !book.Exceeds(trips, trusted * entries))
        {
            return new Bound(LimitKind.Loop, key, routine, at, mean, Why)
            {
                Value = trusted,
                Origin = BoundOrigin.Proved,
            };
        }

        bound ??= book.Keep(
            new Bound(LimitKind.Loop, key, routine, at, mean, Why)
            {
                Value = book.AssumedLoopBound,
                Origin = book.AssumedLoopBound is null ? BoundOrigin.Unknown : BoundOrigin.Assumed,
            }
        );
        book.Require(bound, trips, bound.Value is { } limit ? limit * entries : double.PositiveInfinity);
        return bound;
    }

    private double Count(int node) => Graph.IsSegment(node) ? routine.Counts[node] : Graph.Successors[node].Sum(Count);

    /// <summary>Gives each loop statement to the outermost loop of the graph that holds its code, if one holds nothing else.</summary>
    private ILookup<Loop, SourceLoop> MatchStatements()
    {
        IEnumerable<Statement> CodeOf(IEnumerable<int> nodes) =>
            nodes
                .Where(Graph.IsSegment)
                .SelectMany(node => routine.Map.Segments[node].Statements)
                .Where(statement => statement.IsCode);
        static bool Holds(SourceLoop outer, Statement statement) =>
            outer.Document == statement.Document && outer.Span.Contains(statement.Span);

        var owners = new Dictionary<SourceLoop, Loop>();
        foreach (var loop in routine.Map.Loops.IsEmpty ? [] : Graph.Loops)
        {
            var code = CodeOf(loop.Nodes).ToList();
            var innermost = routine
                .Map.Loops.Where(statement => code.Count > 0 && code.TrueForAll(part => Holds(statement, part)))
                .MaxBy(statement => (statement.Span.Line, statement.Span.Column));
            if (innermost is not null)
            {
                owners.TryAdd(innermost, loop);
            }
        }

        // A statement with no loop of its own, whose code lies directly in another's, shares that loop's header.
        foreach (var statement in routine.Map.Loops.Where(statement => !owners.ContainsKey(statement)).ToList())
        {
            if (
                Graph.Loops.Find(loop =>
                    CodeOf([loop.Header]).Any(part => Holds(statement, part))
                    && owners.Any(owner => owner.Value == loop && owner.Key.Span.Contains(statement.Span))
                ) is
                { } shared
            )
            {
                owners[statement] = shared;
            }
        }

        return owners.ToLookup(owner => owner.Value, owner => owner.Key);
    }
}
