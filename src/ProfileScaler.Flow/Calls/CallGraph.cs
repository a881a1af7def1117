namespace ProfileScaler.Flow.Calls;

/// <summary>
/// What <see cref="CallLinker"/> finds: the methods and dispatchers that can run, and the facts that decide which of
/// them need a limit. The edges are kept in each node's <see cref="CallNode.Calls"/>.
/// </summary>
internal sealed class CallGraph
{
    /// <summary>The nodes that can run, in the order in which they were found.</summary>
    public List<CallNode> Nodes { get; } = [];

    /// <summary>
    /// The methods that code which is not instrumented can call. Each has a reason, which completes "It ...".
    /// </summary>
    public Dictionary<Routine, string> CalledFromOutside { get; } = [];

    public DelegateTypes Delegates { get; } = new();

    /// <summary>
    /// The targets of calls whose result does not go straight to a <c>foreach</c>. If such a result is a sequence, it
    /// may be kept, and enumerated more than once.
    /// </summary>
    public HashSet<CallNode> ResultMayBeKept { get; } = [];

    /// <summary>For each iterator method, the dispatchers that stand for enumerating what it returns.</summary>
    public Dictionary<Routine, List<Dispatcher>> Enumerations { get; } = [];
}
