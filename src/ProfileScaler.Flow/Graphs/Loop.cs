namespace ProfileScaler.Flow.Graphs;

/// <summary>A loop of a flow graph. A "trip" is one iteration, and each trip starts at the loop's header.</summary>
internal sealed class Loop(int header, Loop? parent)
{
    /// <summary>The only node through which the loop is entered.</summary>
    public int Header => header;

    /// <summary>The loop directly around this one, if any.</summary>
    public Loop? Parent => parent;

    /// <summary>1 for an outermost loop, 2 for a loop directly inside that, and so on.</summary>
    public int Depth { get; } = (parent?.Depth ?? 0) + 1;

    /// <summary>Its nodes and those of the loops inside it, each before its successors within a trip.</summary>
    public List<int> Nodes { get; } = [];

    /// <summary>
    /// The nodes that decide whether there is another trip, and so can run once more than the body. It is empty for a
    /// loop that decides at the end of a trip, as <c>do</c> does.
    /// </summary>
    public HashSet<int> Test { get; } = [];

    /// <summary>This loop and those around it, innermost first.</summary>
    public IEnumerable<Loop> SelfAndOuterLoops()
    {
        for (var loop = this; loop is not null; loop = loop.Parent)
        {
            yield return loop;
        }
    }

    /// <summary>Whether the other loop is this one, or lies inside it at any depth.</summary>
    public bool Encloses(Loop? other)
    {
        var ancestor = other;
        while (ancestor is not null && ancestor.Depth > Depth)
        {
            ancestor = ancestor.Parent;
        }

        return ancestor == this;
    }
}
