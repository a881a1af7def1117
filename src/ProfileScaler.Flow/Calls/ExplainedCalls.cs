namespace ProfileScaler.Flow.Calls;

/// <summary>
/// Finds how many calls of each node the recorded counts of its instrumented callers can explain. A method that ran
/// more often than that must have been called by something else.
/// </summary>
internal static class ExplainedCalls
{
    /// <summary>The most calls that the given nodes can have made of each node. One with none may be absent.</summary>
    public static Dictionary<CallNode, double> Of(IEnumerable<CallNode> callers)
    {
        var callsOf = new Dictionary<CallNode, double>();
        foreach (var caller in callers.OfType<Routine>())
        {
            foreach (var call in caller.Calls)
            {
                Add(callsOf, call.Target, caller.Counts[call.Segment]);
            }
        }

        // Passing calls on changes the dictionary, so the direct calls are copied first.
        var directCalls = callsOf.ToList();
        foreach (var (node, calls) in directCalls)
        {
            PassOnThroughDispatcher(callsOf, node, calls);
        }

        return callsOf;
    }

    /// <summary>Any target of a dispatcher may have had all its calls, or any number if it repeats.</summary>
    private static void PassOnThroughDispatcher(Dictionary<CallNode, double> callsOf, CallNode node, double calls)
    {
        if (node is not Dispatcher dispatcher || calls <= 0)
        {
            return;
        }

        var callsOfEachTarget = dispatcher.Repeats is null ? calls : double.PositiveInfinity;
        foreach (var target in dispatcher.Callees)
        {
            Add(callsOf, target, callsOfEachTarget);
        }

        // A target can be a dispatcher too, as when a delegate is made from a virtual method.
        foreach (var target in dispatcher.Callees)
        {
            PassOnThroughDispatcher(callsOf, target, callsOfEachTarget);
        }
    }

    private static void Add(Dictionary<CallNode, double> callsOf, CallNode node, double calls) =>
        callsOf[node] = callsOf.GetValueOrDefault(node) + calls;
}
