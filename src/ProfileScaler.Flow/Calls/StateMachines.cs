using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Calls;

/// <summary>
/// Finds the methods of compilers' state machines whose calls are not known. The caller treats them as exposed, and so
/// as unbounded, which is the safe side.
/// </summary>
/// <remarks>
/// A machine's "body" is its <c>MoveNext</c>, which holds the user's code and is entered again after each <c>await</c>
/// or <c>yield</c>. No IL of the program need show those calls. Instead, the map gives the async method or iterator one
/// call that "starts" the body, and one that starts any <c>Dispose</c>. That accounts for the body only if it has
/// resume edges, which join each suspension to what follows it, so that all its entries make one pass through its flow
/// graph. A start has the kind <c>StateMachine</c> if the body runs through once, and <c>Enumerable</c> if it makes a
/// sequence that can be enumerated again.
/// </remarks>
internal static class StateMachines
{
    /// <summary>
    /// The methods of state machines that neither a start nor an ordinary call accounts for. Every ordinary machine has
    /// some, such as <c>get_Current</c> and <c>SetStateMachine</c>. Those are plumbing, of length 0, so that their
    /// being unbounded costs nothing. It matters only for a body that was not understood.
    /// </summary>
    public static IEnumerable<Routine> MethodsWithUnknownCalls(IReadOnlyList<Routine> routines)
    {
        var calls = routines.SelectMany(routine => routine.Map.Segments).SelectMany(segment => segment.Calls);
        var starts = calls.Where(call => call.Kind is CallKind.StateMachine or CallKind.Enumerable);
        var started = starts.Select(call => call.Target).ToHashSet();

        bool IsKnown(Routine routine)
        {
            // A body whose suspensions were not understood has no resume edges. The map then gives it the kind Nested,
            // which any other lifted method has.
            var lacksResumeEdges = IsBody(routine) && routine.Map.Kind != MethodKind.StateMachine;
            return started.Contains(routine.Map.Signature) && !lacksResumeEdges;
        }

        var machines = routines.Where(IsBody).Select(routine => routine.TypeName).ToHashSet();
        var members = routines.Where(routine => machines.Contains(routine.TypeName));
        return members.Where(routine => !IsKnown(routine) && !IsCalledDirectly(routine));
    }

    /// <summary>Whether it is a <c>MoveNext</c> that the compiler made, with or without resume edges.</summary>
    private static bool IsBody(Routine routine) =>
        routine.Map.Kind is MethodKind.StateMachine or MethodKind.Nested && HasName(routine, "MoveNext(");

    /// <summary>
    /// Whether its calls are counted as those of any other method are: it is a constructor, a static constructor, or an
    /// iterator's <c>finally</c> block, which the body and <c>Dispose</c> call.
    /// </summary>
    private static bool IsCalledDirectly(Routine routine) =>
        HasName(routine, ".ctor(") || HasName(routine, ".cctor(") || HasName(routine, "<>m__Finally");

    private static bool HasName(Routine routine, string start) =>
        routine.Map.Signature.Contains($"::{start}", StringComparison.Ordinal);
}
