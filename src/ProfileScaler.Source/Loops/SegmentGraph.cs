using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Source.Loops;

/// <summary>A method's segments with the edges that its source has, so an <c>await</c> leads to the code after it.</summary>
internal sealed class SegmentGraph
{
    private readonly int[][] successors;
    private readonly ILookup<int, int> predecessors;

    public SegmentGraph(IReadOnlyList<Segment> segments)
    {
        successors =
        [
            .. segments.Select(segment =>
                segment
                    .Edges.Where(edge => edge.Kind is not (EdgeKind.Suspend or EdgeKind.Dispatch))
                    .Select(edge => edge.Target)
                    .Distinct()
                    .ToArray()
            ),
        ];
        predecessors = Walk([0], from => successors[from])
            .SelectMany(from => successors[from], (from, to) => (from, to))
            .ToLookup(edge => edge.to, edge => edge.from);
    }

    public IReadOnlyList<int> Successors(int segment) => successors[segment];

    /// <summary>Only those that can be reached.</summary>
    public IEnumerable<int> Predecessors(int segment) => predecessors[segment];

    /// <summary>The segments that can run before a given one ever has.</summary>
    public HashSet<int> ReachedWithout(int avoided) =>
        avoided == 0 ? [] : Walk([0], from => successors[from].Where(to => to != avoided));

    /// <summary>The natural loop of a header: itself, and what leads back to it and can be reached only through it. Empty if there is none.</summary>
    public HashSet<int> LoopOf(int header)
    {
        var outside = ReachedWithout(header);
        return Walk(predecessors[header].Where(from => !outside.Contains(from)), to =>
            to == header ? [] : predecessors[to]
        );
    }

    /// <summary>The starts, and all that follows from them.</summary>
    public static HashSet<int> Walk(IEnumerable<int> starts, Func<int, IEnumerable<int>> next)
    {
        var found = starts.ToHashSet();
        for (var pending = new Stack<int>(found); pending.TryPop(out var segment); )
        {
            foreach (var other in next(segment).Where(found.Add))
            {
                pending.Push(other);
            }
        }

        return found;
    }
}
