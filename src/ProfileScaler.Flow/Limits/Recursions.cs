using ProfileScaler.Flow.Calls;
using ProfileScaler.Input;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Limits;

/// <summary>
/// Gives each recursive group of the call graph its entrances, its observed mean, and its limit on depth. No depth is
/// ever proved, so a recursion is unbounded unless the user states one.
/// </summary>
/// <remarks>
/// An entrance is a member that is called from outside the group. A depth belongs to the whole group, on whichever of
/// its methods it is stated. The observed mean is no depth and enters no bound. It says how much the recursion
/// multiplied the work in the profile, and stands in for a missing depth when limits are ranked or a fair profile is
/// estimated.
/// </remarks>
internal static class Recursions
{
    /// <summary>Sets the entrances and the depth of each recursive group, and enters the depth in the book.</summary>
    /// <param name="groups">All groups of the call graph.</param>
    /// <param name="roots">The methods at which execution enters the call graph.</param>
    /// <param name="book">The record of limits.</param>
    public static void SetLimits(List<CallGroup> groups, HashSet<CallNode> roots, LimitBook book)
    {
        var callsFromOtherGroups = CountCallsBetweenGroups(groups);
        bool IsEntrance(CallNode member) => roots.Contains(member) || callsFromOtherGroups.ContainsKey(member);

        foreach (var group in groups.Where(group => group.IsRecursive))
        {
            group.Entrances.AddRange(group.Members.Where(IsEntrance));
            var mean = ObservedMean(group, callsFromOtherGroups);
            group.Depth = RecordDepth(group, mean, book);
        }
    }

    /// <summary>For each node that another group can call, the most such calls in the recorded profile.</summary>
    private static Dictionary<CallNode, double> CountCallsBetweenGroups(List<CallGroup> groups)
    {
        var explainedCalls = ExplainedCalls.Of(groups.SelectMany(group => group.Members));

        // A dispatcher has no counts, so each of its targets is taken to have had all of its calls.
        double RunsOf(CallNode caller, CallEdge call) =>
            caller is Routine routine ? routine.Counts[call.Segment] : explainedCalls.GetValueOrDefault(caller);

        var callsOf = new Dictionary<CallNode, double>();
        foreach (var group in groups)
        {
            var members = group.Members.ToHashSet();
            foreach (var caller in group.Members)
            {
                foreach (var call in caller.Calls.Where(call => !members.Contains(call.Target)))
                {
                    callsOf[call.Target] = callsOf.GetValueOrDefault(call.Target) + RunsOf(caller, call);
                }
            }
        }

        return callsOf;
    }

    /// <summary>
    /// All calls of a group's entrances, divided by the calls from other groups. It is null if not known. Calls as a
    /// root are not in the divisor, which can only raise the mean.
    /// </summary>
    private static double? ObservedMean(CallGroup group, Dictionary<CallNode, double> callsFromOtherGroups)
    {
        var callsIn = group.Entrances.Sum(callsFromOtherGroups.GetValueOrDefault);
        var entranceMethods = group.Entrances.SelectMany(entrance => entrance.Methods).Distinct();
        var allCalls = entranceMethods.Sum(routine => (double)routine.Entries);

        // The calls are infinite if they come through a dispatcher that may call its targets any number of times.
        var isKnown = callsIn > 0 && double.IsFinite(callsIn);
        return isKnown ? allCalls / callsIn : null;
    }

    /// <summary>The tightest depth that is stated on any of the group's methods, or else an unknown one.</summary>
    private static Bound RecordDepth(CallGroup group, double? mean, LimitBook book)
    {
        // An unknown depth is named after the first method, so those that hold the user's code come first.
        var methods = group
            .Members.OfType<Routine>()
            .OrderByDescending(HoldsUsersCode)
            .ThenBy(routine => routine.Key, StringComparer.Ordinal)
            .ToList();
        var why = WhyLimitIsNeeded(methods);
        LimitSite SiteAt(Routine routine) =>
            new(LimitKind.Recursion, routine.Key, routine, Routine.EntrySegment, mean, why);

        var statedDepths = new List<Bound>();
        foreach (var routine in methods)
        {
            var inComment = routine.CommentValue(Routine.EntrySegment, MarkKind.Depth);
            var stated = book.AddIfStated(SiteAt(routine), inComment);
            if (stated is not null)
            {
                statedDepths.Add(stated);
            }
        }

        var tightest = statedDepths.MinBy(bound => bound.Value);
        if (tightest is not null)
        {
            return tightest;
        }

        return book.AddUnknown(SiteAt(methods[0]));
    }

    private static bool HoldsUsersCode(Routine routine) => routine.Map.Segments.Any(segment => segment.Length > 0);

    private static string WhyLimitIsNeeded(List<Routine> methods)
    {
        if (methods.Count == 1)
        {
            return "It calls itself.";
        }

        var names = Wording.List(methods.Select(routine => routine.Map.Name));
        return $"These call each other: {names}.";
    }
}
