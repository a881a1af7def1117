namespace ProfileScaler.Flow.Graphs;

/// <summary>
/// Nests a graph's cycles, after Steensgaard (1993). A loop with several ways in is given one header that leads to
/// them all. That adds paths and removes none, so a bound on the new graph holds for the old.
/// </summary>
internal sealed class LoopFinder(List<List<int>> successors)
{
    // Deeper than any real method. Below it, every edge counts as a trip, which keeps the work linear.
    private const int DeepestNesting = 64;

    private readonly List<List<int>> predecessors = [.. successors.Select(_ => new List<int>())];

    /// <summary>Outer loops first.</summary>
    public List<Loop> Loops { get; } = [];

    public Dictionary<int, Loop> Innermost { get; } = [];

    /// <summary>Finds the loops among the nodes, adding headers to the successor lists where needed.</summary>
    public void Find(List<int> nodes)
    {
        nodes.ForEach(node => successors[node].ForEach(next => predecessors[next].Add(node)));
        for (
            var pending = new Queue<(List<int> Nodes, Loop? Outer)>([(nodes, null)]);
            pending.TryDequeue(out var region);

        )
        {
            foreach (var members in GraphSearch.Components(region.Nodes, node => successors[node]))
            {
                if (members.Count > 1 || successors[members[0]].Contains(members[0]))
                {
                    var loop = new Loop(
                        HeaderOf(members, flatten: region.Outer?.Depth >= DeepestNesting),
                        region.Outer
                    );
                    Loops.Add(loop);
                    Innermost[loop.Header] = loop;
                    members.ForEach(member => Innermost[member] = loop);
                    pending.Enqueue((members.FindAll(member => member != loop.Header), loop));
                }
            }
        }
    }

    private int HeaderOf(List<int> members, bool flatten)
    {
        var inside = members.ToHashSet();
        var entries = flatten
            ? members
            : members.FindAll(node => node == 0 || !predecessors[node].TrueForAll(inside.Contains));
        if (entries is [var only])
        {
            return only;
        }

        var header = successors.Count;
        var redirected = entries.ToHashSet();
        predecessors.Add([.. entries.SelectMany(entry => predecessors[entry]).Distinct()]);
        foreach (var source in predecessors[header])
        {
            successors[source].RemoveAll(redirected.Contains);
            successors[source].Add(header);
        }

        successors.Add([.. entries]);
        entries.ForEach(entry => predecessors[entry] = [header]);
        return header;
    }
}
