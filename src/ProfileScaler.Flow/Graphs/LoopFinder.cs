namespace ProfileScaler.Flow.Graphs;

/// <summary>
/// Finds the loops of a graph and how they nest, after Steensgaard (1993). Each strongly connected component that has a
/// cycle is a loop. Its header is then left out, and the cycles that remain are its inner loops.
/// </summary>
/// <remarks>
/// A loop with several ways in is given one new header that leads to them all. That adds paths and removes none, so a
/// bound on the new graph holds for the old.
/// </remarks>
/// <param name="successors">Each node's successors. Adding a header changes these lists.</param>
internal sealed class LoopFinder(List<List<int>> successors)
{
    // No real method nests loops this deep. Any deeper, every node of a loop is treated as a way in, so that every edge
    // counts as a trip and no inner loop remains. That keeps the work linear in the size of the graph.
    private const int DeepestNesting = 64;

    private readonly List<List<int>> predecessors = [.. successors.Select(_ => new List<int>())];

    /// <summary>The loops that were found, each before those inside it.</summary>
    public List<Loop> Loops { get; } = [];

    /// <summary>For each node that lies in a loop, the innermost such loop.</summary>
    public Dictionary<int, Loop> InnermostLoopOf { get; } = [];

    /// <summary>Finds the loops among the nodes that the entry reaches, and adds headers where needed.</summary>
    public void Find(List<int> nodes)
    {
        foreach (var node in nodes)
        {
            foreach (var next in successors[node])
            {
                predecessors[next].Add(node);
            }
        }

        var regions = new Queue<Region>();
        regions.Enqueue(new Region(nodes, OuterLoop: null));
        while (regions.Count > 0)
        {
            var region = regions.Dequeue();
            var components = GraphSearch.Components(region.Nodes, node => successors[node]);
            foreach (var members in components.Where(HasCycle))
            {
                var loop = AddLoop(members, region.OuterLoop);
                var withoutHeader = members.FindAll(member => member != loop.Header);
                regions.Enqueue(new Region(withoutHeader, loop));
            }
        }
    }

    private bool HasCycle(List<int> component)
    {
        var first = component[0];
        return component.Count > 1 || successors[first].Contains(first);
    }

    private Loop AddLoop(List<int> members, Loop? outerLoop)
    {
        var isTooDeep = outerLoop is not null && outerLoop.Depth >= DeepestNesting;
        var waysIn = isTooDeep ? members : WaysInto(members);
        var header = waysIn[0];
        if (waysIn.Count > 1)
        {
            header = AddHeader(waysIn);
        }

        var loop = new Loop(header, outerLoop);
        Loops.Add(loop);

        // Inner loops are found later, and then replace this loop for their own nodes.
        InnermostLoopOf[header] = loop;
        foreach (var member in members)
        {
            InnermostLoopOf[member] = loop;
        }

        return loop;
    }

    /// <summary>The members of a loop that can be reached from outside it. There is at least one.</summary>
    private List<int> WaysInto(List<int> members)
    {
        var inside = members.ToHashSet();
        bool HasPredecessorOutside(int node) => !predecessors[node].TrueForAll(inside.Contains);

        return members.FindAll(node => node == FlowGraph.Entry || HasPredecessorOutside(node));
    }

    /// <summary>Adds a node that leads to all the ways in, and sends every edge to one of them to it instead.</summary>
    private int AddHeader(List<int> waysIn)
    {
        var header = successors.Count;
        var redirected = waysIn.ToHashSet();
        var sources = waysIn.SelectMany(node => predecessors[node]).Distinct().ToList();
        foreach (var source in sources)
        {
            successors[source].RemoveAll(redirected.Contains);
            successors[source].Add(header);
        }

        predecessors.Add(sources);
        successors.Add([.. waysIn]);
        foreach (var node in waysIn)
        {
            predecessors[node] = [header];
        }

        return header;
    }

    /// <summary>Nodes that are still to be searched for loops, and the loop that they lie in, if any.</summary>
    private readonly record struct Region(List<int> Nodes, Loop? OuterLoop);
}
