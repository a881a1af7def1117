using ProfileScaler.Flow.Calls;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Limits;

/// <summary>Finds the methods whose calls per demand, from all callers, the user has limited.</summary>
/// <remarks>
/// Such a limit is the user's word, from the limits file or a source comment, and the tighter of the two is taken. It
/// can be checked only against the profile's total: the recorded calls must not exceed the limit times the number of
/// demands. <c>ProgramModel</c> uses each result either as a cap, or as a root that replaces all other calls of the
/// method.
/// </remarks>
internal static class CallLimits
{
    /// <summary>
    /// For each such method, the root that would make all those calls. Each limit is entered in the book.
    /// </summary>
    /// <exception cref="Input.BadInputException">The profile exceeds one of them.</exception>
    public static Dictionary<Routine, Root> Find(IEnumerable<Routine> routines, LimitBook book)
    {
        var roots = new Dictionary<Routine, Root>();

        // Each call of a demand method is a demand, so its rate is known and no limit applies.
        foreach (var routine in routines.Where(routine => !routine.Map.IsDemand))
        {
            // The limit is optional, so there is no reason to give for needing it. It is null if none is stated.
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
