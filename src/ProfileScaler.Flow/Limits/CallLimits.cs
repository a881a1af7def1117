using ProfileScaler.Flow.Calls;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Limits;

/// <summary>Finds the methods whose calls per demand, from all callers, the user has limited.</summary>
internal static class CallLimits
{
    /// <summary>
    /// For each such method, the root that would make all those calls. Each limit is entered in the book.
    /// </summary>
    /// <exception cref="Input.BadInputException">The profile exceeds one of them.</exception>
    public static Dictionary<Routine, Root> Find(IEnumerable<Routine> routines, LimitBook book)
    {
        var roots = new Dictionary<Routine, Root>();
        foreach (var routine in routines.Where(routine => !routine.Map.IsDemand))
        {
            var site = book.CallsSite(routine, Routine.EntrySegment, why: "");
            var limit = book.AddIfStated(site, routine.CommentValue(Routine.EntrySegment, MarkKind.Calls));
            if (limit is not null)
            {
                book.Require(limit, routine.Entries, limit.Max * book.Demands);
                roots[routine] = new Root(routine, limit.Max, limit);
            }
        }

        return roots;
    }
}
