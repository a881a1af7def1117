using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Source.Loops;

/// <summary>A method's flow graph as its source has it. Segments are given by their index in the method.</summary>
/// <remarks>
/// The compiled form of an <c>await</c> or <c>yield</c> leaves the method, and later comes back through its entry.
/// Those edges would hide the source's loops, so they are left out. The edge that leads straight on to the code after
/// the <c>await</c> or <c>yield</c> stands for them.
/// </remarks>
internal sealed class SegmentGraph
{
    private const int Entry = 0;

    private readonly int[][] successors;
    private readonly ILookup<int, int> predecessors;

    public SegmentGraph(IReadOnlyList<Segment> segments)
    {
        successors = [.. segments.Select(TargetsInSource)];

        var reachable = Walk([Entry], Successors);
        var edges = reachable.SelectMany(Successors, (from, to) => (From: from, To: to));
        predecessors = edges.ToLookup(edge => edge.To, edge => edge.From);
    }

    /// <summary>The segments that this one has an edge to.</summary>
    public IReadOnlyList<int> Successors(int segment) => successors[segment];

    /// <summary>The segments that have an edge to this one, leaving out those that cannot be reached.</summary>
    public IEnumerable<int> Predecessors(int segment) => predecessors[segment];

    /// <summary>The segments that can be reached from the method's entry without passing a given one.</summary>
    public HashSet<int> ReachedWithout(int avoided)
    {
        if (avoided == Entry)
        {
            return [];
        }

        return Walk([Entry], from => successors[from].Where(to => to != avoided));
    }

    /// <summary>
    /// The natural loop of a header: the header, and each segment that leads back to it and can be reached only
    /// through it. Empty if the segment heads no loop.
    /// </summary>
    public HashSet<int> LoopOf(int header)
    {
        var outside = ReachedWithout(header);
        var jumpingBack = predecessors[header].Where(from => !outside.Contains(from));

        // Every path to those segments passes the header, so a walk backwards from them can stop there.
        return Walk(jumpingBack, segment => segment == header ? [] : predecessors[segment]);
    }

    /// <summary>The starts, and all that is reached from them by applying <paramref name="next"/> repeatedly.</summary>
    public static HashSet<int> Walk(IEnumerable<int> starts, Func<int, IEnumerable<int>> next)
    {
        var found = starts.ToHashSet();
        var pending = new Stack<int>(found);
        while (pending.Count > 0)
        {
            var segment = pending.Pop();
            foreach (var neighbour in next(segment))
            {
                var isNew = found.Add(neighbour);
                if (isNew)
                {
                    pending.Push(neighbour);
                }
            }
        }

        return found;
    }

    private static int[] TargetsInSource(Segment segment)
    {
        var edges = segment.Edges.Where(edge => edge.Kind is not (EdgeKind.Suspend or EdgeKind.Dispatch));
        return [.. edges.Select(edge => edge.Target).Distinct()];
    }
}
