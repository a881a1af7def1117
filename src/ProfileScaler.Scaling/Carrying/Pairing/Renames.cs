using ProfileScaler.Flow.Calls;

namespace ProfileScaler.Scaling.Carrying.Pairing;

/// <summary>Says whether a call in an earlier build and one in a later build name the same method.</summary>
internal sealed class Renames
{
    private readonly HashSet<(string Earlier, string Later)> renamed = [];

    /// <param name="pairs">The earlier versions of each later method.</param>
    public Renames(ILookup<Routine, Routine> pairs)
    {
        foreach (var versions in pairs)
        {
            var later = versions.Key;
            foreach (var earlier in versions.Where(each => each.Map.Signature != later.Map.Signature))
            {
                renamed.Add((earlier.Map.Signature, later.Map.Signature));

                // An abstract method is in no map, so its renaming shows only in the methods that override it.
                if (SlotsOf(earlier) is [var earlierSlot] && SlotsOf(later) is [var laterSlot])
                {
                    renamed.Add((earlierSlot, laterSlot));
                }
            }
        }
    }

    public bool AreOneMethod(string earlier, string later) => earlier == later || renamed.Contains((earlier, later));

    private static List<string> SlotsOf(Routine routine) =>
        [.. routine.Assembly.Overrides.Where(each => each.Method == routine.Map.Signature).Select(each => each.Slot)];
}
