using ProfileScaler.Flow.Limits;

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
    /// The methods that are handed to code which is not instrumented. Each has a reason, which completes "It ...".
    /// </summary>
    public Dictionary<Routine, string> CalledFromOutside { get; } = [];

    /// <summary>
    /// The methods that such code can find for itself: by name, by reflection, or in a shared delegate.
    /// </summary>
    public Dictionary<Routine, Discovery> FoundFromOutside { get; } = [];

    /// <summary>The methods of both kinds, whose callers are not all known.</summary>
    public IEnumerable<Routine> Exposed => CalledFromOutside.Keys.Union(FoundFromOutside.Keys);

    public DelegateTypes Delegates { get; } = new();

    /// <summary>
    /// The targets of calls whose result does not go straight to a <c>foreach</c>. If such a result is a sequence, it
    /// may be kept, and enumerated more than once.
    /// </summary>
    public HashSet<CallNode> ResultMayBeKept { get; } = [];

    /// <summary>
    /// For each iterator method, the dispatchers that stand for enumerating what it returns: one for its body, and one
    /// for its <c>Dispose</c>.
    /// </summary>
    public Dictionary<Routine, List<Dispatcher>> Enumerations { get; } = [];
}

/// <summary>How code outside can find a method.</summary>
/// <param name="Reason">Completes "It ...".</param>
/// <param name="Limit">
/// The user's limit on such calls per demand, for each method of its assembly. If it is null, they are unbounded.
/// </param>
internal sealed record Discovery(string Reason, Bound? Limit);
