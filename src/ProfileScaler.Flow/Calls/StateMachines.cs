using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Calls;

/// <summary>
/// Finds the methods of compilers' state machines whose calls are not known. Library code calls them all, but a body is
/// known to run once through for each start if its suspensions were understood, and so is an iterator's Dispose.
/// </summary>
internal static class StateMachines
{
    public static IEnumerable<Routine> MethodsWithUnknownCalls(IReadOnlyList<Routine> routines)
    {
        var calls = routines.SelectMany(routine => routine.Map.Segments).SelectMany(segment => segment.Calls);
        var starts = calls.Where(call => call.Kind is CallKind.StateMachine or CallKind.Enumerable);
        var started = starts.Select(call => call.Target).ToHashSet();

        bool IsKnown(Routine routine)
        {
            var lacksResumeEdges = IsBody(routine) && routine.Map.Kind != MethodKind.StateMachine;
            return started.Contains(routine.Map.Signature) && !lacksResumeEdges;
        }

        var machines = routines.Where(IsBody).Select(routine => routine.TypeName).ToHashSet();
        var members = routines.Where(routine => machines.Contains(routine.TypeName));
        return members.Where(routine => !IsKnown(routine) && !IsCalledDirectly(routine));
    }

    private static bool IsBody(Routine routine) =>
        routine.Map.Kind is MethodKind.StateMachine or MethodKind.Nested && HasName(routine, "MoveNext(");

    private static bool IsCalledDirectly(Routine routine) =>
        HasName(routine, ".ctor(") || HasName(routine, ".cctor(") || HasName(routine, "<>m__Finally");

    private static bool HasName(Routine routine, string start) =>
        routine.Map.Signature.Contains($"::{start}", StringComparison.Ordinal);
}
