using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Limits;

/// <summary>
/// Gives each loop of a method its name in a limits file, its observed mean, and its bound: the most times that its
/// body starts, each time the loop is reached. See "Loop bounds" in docs/reference/worst-case.md.
/// </summary>
/// <remarks>
/// A bound that is proved and one that the user states both hold, so the tighter is taken. With neither, the loop gets
/// the assumed bound if there is one, and is otherwise unbounded. The bound is held against the recorded profile: a
/// proof that the profile contradicts is dropped, and a stated or assumed bound that it contradicts is an error.
/// </remarks>
internal sealed class LoopBoundFinder(Routine routine, LimitBook book, DemandLoops demandLoops)
{
    private const string Why = "No bound on its trips is known.";

    private readonly FlowGraph graph = routine.Graph;

    /// <summary>Finds each loop's bound, and enters in the book those that are stated, assumed or missing.</summary>
    /// <exception cref="Input.BadInputException">The profile exceeds a bound that is stated or assumed.</exception>
    public Dictionary<Loop, Bound> Find()
    {
        var statementsOf = LoopStatements.Match(routine);
        var keys = new UniqueKeys();
        var bounds = new Dictionary<Loop, Bound>();

        // Loops with the same heading are numbered in the order of their IL, an outer loop before an inner one.
        // Segments are in that order and added headers come after them all, so the least node is the first segment.
        var loops = graph.Loops.OrderBy(loop => loop.Nodes.Min()).ThenBy(loop => loop.Depth);
        foreach (var loop in loops)
        {
            var statements = statementsOf[loop].ToList();
            var key = keys.Next($"{routine.Key}: {Heading(statements)}");

            // Two loops that the compiler joined into one make more trips than a comment on either states.
            var inComment = statements.Count == 1 ? statements[0].StatedBound : null;
            bounds[loop] = ChooseBound(loop, key, inComment);
        }

        return bounds;
    }

    private static string Heading(List<SourceLoop> statements)
    {
        if (statements.Count == 0)
        {
            return "loop";
        }

        return string.Join(" with ", statements.Select(statement => statement.Text));
    }

    private Bound ChooseBound(Loop loop, string key, long? inComment)
    {
        var entries = ObservedEntries(loop);
        var trips = ObservedTrips(loop, entries);
        double? meanTrips = entries > 0 ? trips / entries : null;
        var site = new LimitSite(LimitKind.Loop, key, routine, SegmentToShow(loop), meanTrips, Why);

        var stated = book.AddIfStated(site, inComment);
        var proved = ProvedBound(loop);
        if (proved is not null)
        {
            var statedIsTighter = stated is not null && stated.Value < proved;
            var profileContradictsProof = book.Exceeds(trips, proved.Value * entries);
            if (!statedIsTighter && !profileContradictsProof)
            {
                return new Bound(site, proved, BoundOrigin.Proved);
            }
        }

        var bound = stated;
        if (bound is null)
        {
            bound = book.AddAssumedOrUnknown(site);
        }

        if (bound.Value is { } mostTrips)
        {
            book.Require(bound, trips, mostTrips * entries);
        }

        return bound;
    }

    /// <summary>The tighter of the bounds that follow from the loop's code and from its making demands.</summary>
    private double? ProvedBound(Loop loop)
    {
        double? fromCode = graph.IsSegment(loop.Header) ? routine.Map.Segments[loop.Header].LoopBound : null;
        double?[] proofs = [fromCode, demandLoops.BoundOf(routine, loop)];

        // Min passes over nulls, and gives null if there is nothing else.
        return proofs.Min();
    }

    /// <summary>The loop's test where it has one at its header, and otherwise its first segment.</summary>
    private int SegmentToShow(Loop loop)
    {
        var startsWithTest = graph.IsSegment(loop.Header) && loop.Test.Count > 0;
        return startsWithTest ? loop.Header : loop.Nodes.Min();
    }

    /// <summary>
    /// The most times that the loop can have been reached in the profile. A profile counts segments and not edges, so
    /// this is the lesser of the header's runs and the runs of all that leads to it from outside.
    /// </summary>
    private double ObservedEntries(Loop loop)
    {
        // Segment 0 counts only calls and lies in no loop, so even a loop that starts a method has a way in to count.
        var runsOfWaysIn = graph.ForwardPredecessors[loop.Header].Sum(ObservedRuns);
        return Math.Min(ObservedRuns(loop.Header), runsOfWaysIn);
    }

    /// <summary>The most trips that any segment shows, of those that lie in this loop and in no inner one.</summary>
    private double ObservedTrips(Loop loop, double entries)
    {
        var trips = 0.0;
        foreach (var segment in loop.Nodes.Where(graph.IsSegment))
        {
            // The compiler's own code, which has no length, is left out, since a state machine also runs it to resume.
            if (graph.LoopOf(segment) == loop && routine.Map.Segments[segment].Length > 0)
            {
                // The test can run once more than the body, each time the loop is reached.
                var extraRuns = loop.Test.Contains(segment) ? entries : 0;
                trips = Math.Max(trips, ObservedRuns(segment) - extraRuns);
            }
        }

        return trips;
    }

    /// <summary>A segment's count. An added header has none, so the counts of what it leads to stand in.</summary>
    private double ObservedRuns(int node) =>
        graph.IsSegment(node) ? routine.Counts[node] : graph.Successors[node].Sum(ObservedRuns);
}
