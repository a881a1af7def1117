using ProfileScaler.Flow.Calls;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Limits;

/// <summary>Finds the calls that can run their target more than once: events, and sequences that are kept.</summary>
internal static class Repetitions
{
    public static void Limit(CallLinker linker, LimitBook book, IEnumerable<Routine> demandMethods)
    {
        foreach (var (type, dispatcher) in linker.Delegates)
        {
            if (
                (
                    linker.Multicast.TryGetValue(type, out var place)
                    || linker.Multicast.TryGetValue(Call.AnyDelegate, out place)
                ) && (place.Routine ?? CallLinker.MethodsOf(dispatcher).FirstOrDefault()) is { } routine
            )
            {
                dispatcher.Repeats = Repeats(
                    book,
                    $"handlers of {type}",
                    routine,
                    place.Segment,
                    "One such delegate can hold any number of methods."
                );
            }
        }

        // A sequence that is handed to code outside counts as kept.
        var called = linker.Nodes.SelectMany(node => node.Calls).Select(call => call.Target).ToHashSet();
        var kept = linker
            .ResultKept.SelectMany(CallLinker.MethodsOf)
            .Concat(linker.CalledFromOutside.Keys)
            .Concat(demandMethods)
            .ToHashSet();
        foreach (
            var (iterator, steps) in linker.Enumerations.Where(entry =>
                kept.Contains(entry.Key) || !called.Contains(entry.Key)
            )
        )
        {
            var bound = Repeats(
                book,
                $"enumerations of {iterator.Key}",
                iterator,
                0,
                "Its sequence does not go straight to a foreach, so it can be enumerated again."
            );
            steps.ForEach(step => step.Repeats = bound);
        }
    }

    private static Bound Repeats(LimitBook book, string key, Routine routine, int segment, string why) =>
        book.Stated(LimitKind.Repeats, key, routine, segment, null, null, why)
        ?? book.Open(LimitKind.Repeats, key, routine, segment, null, why);
}
