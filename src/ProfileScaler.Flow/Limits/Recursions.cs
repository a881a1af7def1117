using ProfileScaler.Flow.Calls;
using ProfileScaler.Input;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Limits;

/// <summary>Gives each recursive group its entrances, its observed mean and its limit.</summary>
internal static class Recursions
{
    public static void Limit(List<CallGroup> groups, HashSet<CallNode> roots, LimitBook book)
    {
        var groupOf = groups.SelectMany(group => group.Members, (group, member) => (member, group)).ToDictionary();
        var callsIn = new Dictionary<CallNode, double>();
        var made = RootFinder.CallsMade(groupOf.Keys);
        foreach (var (caller, group) in groupOf)
        {
            foreach (var call in caller.Calls.Where(call => groupOf[call.Target] != group))
            {
                callsIn[call.Target] =
                    callsIn.GetValueOrDefault(call.Target)
                    + (caller is Routine routine ? routine.Counts[call.Segment] : made.GetValueOrDefault(caller));
            }
        }

        foreach (var group in groups.Where(group => group.IsRecursive))
        {
            group.Entrances.AddRange(
                group.Members.Where(member => roots.Contains(member) || callsIn.ContainsKey(member))
            );
            var fromOutside = group.Entrances.Sum(callsIn.GetValueOrDefault);
            var calls = group
                .Entrances.SelectMany(CallLinker.MethodsOf)
                .Distinct()
                .Sum(routine => (double)routine.Entries);
            group.Depth = DepthOf(
                group,
                fromOutside > 0 && double.IsFinite(fromOutside) ? calls / fromOutside : null,
                book
            );
        }
    }

    // The limit may be stated on any of the group's methods.
    private static Bound DepthOf(CallGroup group, double? mean, LimitBook book)
    {
        var methods = group
            .Members.OfType<Routine>()
            .OrderByDescending(routine => routine.Map.Segments.Any(segment => segment.Length > 0))
            .ThenBy(routine => routine.Key, StringComparer.Ordinal)
            .ToList();
        var why = methods is [_]
            ? "It calls itself."
            : $"These call each other: {Wording.List(methods.Select(routine => routine.Map.Name))}.";
        var stated = methods.Select(routine =>
            book.Stated(
                LimitKind.Recursion,
                routine.Key,
                routine,
                0,
                mean,
                routine.Map.Segments[0].Marks.ValueOf(MarkKind.Depth),
                why
            )
        );
        return stated.OfType<Bound>().MinBy(bound => bound.Value)
            ?? book.Open(LimitKind.Recursion, methods[0].Key, methods[0], 0, mean, why);
    }
}
