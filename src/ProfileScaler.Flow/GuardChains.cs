using ProfileScaler.Flow.Calls;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow;

/// <summary>
/// Says in the source's words what must hold for a segment to run, as advice on how to test it. The chain of conditions
/// starts in the segment's own method, and goes on through its callers. No bound rests on it.
/// </summary>
internal sealed class GuardChains
{
    private const int MostMethods = 6;
    private const int MostConditions = 24;

    private readonly List<Routine> routines;

    /// <summary>The first row of each of <see cref="routines"/>, in rising order.</summary>
    private readonly int[] firstRows;

    /// <summary>For each method, the places in other methods that can call it.</summary>
    private readonly ILookup<Routine, CallSite> callSitesOf;

    private readonly Dictionary<Routine, RoutineGuards> guardsOf = [];

    public GuardChains(ProgramModel program)
    {
        routines = program.Routines;
        firstRows = [.. routines.Select(routine => routine.FirstRow)];
        callSitesOf = program.Reached.SelectMany(CallsOfOtherMethods).ToLookup(site => site.Callee);
    }

    /// <summary>The conditions that lead to a row, outermost first. A long chain keeps only the nearest.</summary>
    public ImmutableArray<string> To(int row)
    {
        var routine = RoutineAt(row);
        var segment = row - routine.FirstRow;
        var nearestFirst = new List<string>();
        var visited = new HashSet<Routine>();
        while (visited.Count < MostMethods && !visited.Contains(routine))
        {
            visited.Add(routine);
            var conditions = GuardsOf(routine).NearestFirst(segment);
            nearestFirst.AddRange(conditions.Take(MostConditions));

            var site = CallSiteToFollow(routine);
            if (site is null)
            {
                break;
            }

            routine = site.Caller;
            segment = site.Segment;
        }

        return [.. nearestFirst.Take(MostConditions).Reverse()];
    }

    private static IEnumerable<CallSite> CallsOfOtherMethods(Routine caller)
    {
        foreach (var call in caller.Calls)
        {
            foreach (var callee in call.Target.Methods.Where(callee => callee != caller))
            {
                yield return new CallSite(caller, call.Segment, callee, IsDelegateCall(caller, call));
            }
        }
    }

    private static bool IsDelegateCall(Routine caller, CallEdge call) =>
        call.Target is Dispatcher
        && caller.Map.Segments[call.Segment].Calls.Any(each => each.Kind == CallKind.InvokeDelegate);

    private Routine RoutineAt(int row)
    {
        var index = Array.BinarySearch(firstRows, row);
        if (index >= 0)
        {
            return routines[index];
        }

        // A search that fails gives the complement of the index of the first method that starts after the row.
        var nextIndex = ~index;
        return routines[nextIndex - 1];
    }

    /// <summary>The call whose conditions come next in the chain, or null if the chain ends at this method.</summary>
    private CallSite? CallSiteToFollow(Routine routine)
    {
        var sites = callSitesOf[routine];

        // The tests already reach this method, and no one of its several calls is needed to get there.
        if (routine.HasRun && sites.Count() > 1)
        {
            return null;
        }

        // A delegate's type does not show that it is ever this method, so the conditions of its call may be of other
        // code altogether. Nor can a call that never ran be the way by which the tests came here.
        var likely = sites.Where(site => !site.IsDelegateCall && (site.Runs > 0 || !routine.HasRun));

        // The call that ran most is the easiest to bring about. Among equals, it is the one whose method ran most.
        return likely.MaxBy(site => (site.Runs, site.RunsOfCaller));
    }

    private RoutineGuards GuardsOf(Routine routine)
    {
        if (!guardsOf.TryGetValue(routine, out var guards))
        {
            guards = new RoutineGuards(routine);
            guardsOf[routine] = guards;
        }

        return guards;
    }

    /// <summary>A segment of one method that can call another method.</summary>
    private sealed record CallSite(Routine Caller, int Segment, Routine Callee, bool IsDelegateCall)
    {
        public long Runs => Caller.Counts[Segment];

        public long RunsOfCaller => Caller.Counts[Routine.EntrySegment];
    }
}
