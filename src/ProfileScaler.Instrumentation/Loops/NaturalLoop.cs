using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Loops;

namespace ProfileScaler.Instrumentation.Loops;

/// <summary>
/// The shape of one loop in a method's flow graph. The loop consists of its header, and the segments that can be
/// reached only through the header and lead back to it. A trip runs from the header until control returns there or
/// leaves the loop. Segments are named by their index.
/// </summary>
internal sealed class NaturalLoop(SegmentGraph graph, ImmutableArray<Segment> segments, int header)
{
    private readonly HashSet<int> members = graph.LoopOf(header);

    public int Header => header;

    /// <summary>The loop's segments. There are none if nothing leads back to the header.</summary>
    public IReadOnlySet<int> Members => members;

    /// <summary>The segments of the loop that lead straight back to the header.</summary>
    public IEnumerable<int> TripEnds => graph.Predecessors(header).Where(members.Contains);

    /// <summary>Whether the loop holds an <c>await</c> or <c>yield</c>.</summary>
    public bool CanSuspend => members.Any(member => segments[member].Edges.Any(edge => edge.Kind == EdgeKind.Resume));

    /// <summary>Whether a segment runs to its end exactly once, in every trip that returns to the header.</summary>
    public bool RunsOnceEachTrip(int segment)
    {
        // A handler inside the loop could cut the segment short, and then carry on with the trip.
        var isCaughtInLoop = segments[segment]
            .Edges.Any(edge => edge.Kind == EdgeKind.Exception && members.Contains(edge.Target));
        if (isCaughtInLoop)
        {
            return false;
        }

        if (segment == header)
        {
            return true;
        }

        var canRepeat = LeadsToWithinTrip(segment, segment);
        if (canRepeat)
        {
            return false;
        }

        // If the header leads round to itself without the segment, then some trip leaves the segment out.
        var canBeSkipped = ReachedFrom(header, avoided: segment).Contains(header);
        return !canBeSkipped;
    }

    /// <summary>Whether one segment can be followed by another before the next trip starts.</summary>
    public bool LeadsToWithinTrip(int from, int to) => ReachedFrom(from, avoided: header).Contains(to);

    /// <summary>
    /// The segments that are sure to have run to their end just before the loop is entered, latest first. They go back
    /// as far as there is only one way to have come. Nothing leads to a method's first segment, so they end there.
    /// </summary>
    public IEnumerable<int> LeadIn()
    {
        var current = header;
        var waysIn = graph.Predecessors(header).Where(from => !members.Contains(from)).ToList();
        while (waysIn.Count == 1 && HasOnlyNormalEdges(waysIn[0], current))
        {
            current = waysIn[0];
            yield return current;
            waysIn = [.. graph.Predecessors(current)];
        }
    }

    // An exception could leave a segment part of the way through, and the values of locals do not outlast a suspension.
    private bool HasOnlyNormalEdges(int from, int to) =>
        segments[from].Edges.Where(edge => edge.Target == to).All(edge => edge.Kind == EdgeKind.Normal);

    /// <summary>The segments reached by one or more edges that stay in the loop and do not enter a given one.</summary>
    private HashSet<int> ReachedFrom(int start, int avoided)
    {
        IEnumerable<int> Next(int from) => graph.Successors(from).Where(to => to != avoided && members.Contains(to));

        return SegmentGraph.Walk(Next(start), Next);
    }
}
