namespace ProfileScaler.Flow.Calls;

/// <summary>
/// A node of the call graph: a method (<see cref="Routine"/>), or a choice of methods (<see cref="Dispatcher"/>).
/// </summary>
internal abstract class CallNode
{
    /// <summary>The calls that a method makes, or the targets that a dispatcher chooses among.</summary>
    public List<CallEdge> Calls { get; } = [];

    /// <summary>The target of each of <see cref="Calls"/>.</summary>
    public IEnumerable<CallNode> Callees => Calls.Select(call => call.Target);

    /// <summary>Whether it is a "frame": it counts towards a recursion's depth, as a call in the source does.</summary>
    public abstract bool IsFrame { get; }

    /// <summary>The methods that a call of this node can enter first: itself, or a dispatcher's targets.</summary>
    public abstract IEnumerable<Routine> Methods { get; }
}
