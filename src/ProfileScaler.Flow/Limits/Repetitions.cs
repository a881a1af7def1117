using ProfileScaler.Flow.Calls;

namespace ProfileScaler.Flow.Limits;

/// <summary>
/// Finds the calls that can run their target more than once with no loop in sight. Invoking a delegate runs all the
/// handlers that were combined into it, and an iterator's body runs each time that its sequence is enumerated. Both are
/// unbounded unless the limits file says otherwise.
/// </summary>
internal static class Repetitions
{
    private const string WhyHandlers = "One such delegate can hold any number of methods.";
    private const string WhyEnumerations =
        "Its sequence does not go straight to a foreach, so it can be enumerated again.";

    /// <summary>Sets <see cref="Dispatcher.Repeats"/> where it is needed, and enters each limit in the book.</summary>
    public static void SetLimits(CallGraph graph, LimitBook book, IEnumerable<Routine> demandMethods)
    {
        LimitHandlers(graph.Delegates, book);
        LimitEnumerations(graph, book, demandMethods);
    }

    private static void LimitHandlers(DelegateTypes delegates, LimitBook book)
    {
        // One limit covers a generic delegate type, whatever its type arguments.
        foreach (var dispatchers in delegates.Dispatchers.GroupBy(entry => entry.Key.Name, entry => entry.Value))
        {
            var place = delegates.PlaceThatCombines(dispatchers.Key);
            var handler = dispatchers.SelectMany(dispatcher => dispatcher.Methods).FirstOrDefault();

            // A delegate that is never combined holds one method, and one with no instrumented target runs nothing that
            // is counted. Neither needs a limit.
            if (place is null || handler is null)
            {
                continue;
            }

            // If excluded code combines the delegates, the limit is shown at a handler.
            var key = $"handlers of {dispatchers.Key}";
            var limit = RecordLimit(book, key, place.Caller ?? handler, place.Segment, WhyHandlers);
            foreach (var dispatcher in dispatchers)
            {
                dispatcher.Repeats = limit;
            }
        }
    }

    private static void LimitEnumerations(CallGraph graph, LimitBook book, IEnumerable<Routine> demandMethods)
    {
        var called = graph.Nodes.SelectMany(node => node.Callees).ToHashSet();

        // These are the methods whose result some call stores or passes on, rather than giving it straight to a
        // foreach.
        var resultMayBeKept = graph.ResultMayBeKept.SelectMany(node => node.Methods).ToHashSet();

        // Code that is not instrumented may keep a result too. It calls the exposed methods and the demand methods.
        resultMayBeKept.UnionWith(graph.Exposed);
        resultMayBeKept.UnionWith(demandMethods);

        foreach (var (iterator, enumerations) in graph.Enumerations)
        {
            // A sequence that no caller keeps is enumerated once for each call, and needs no limit. With no known
            // caller, nothing shows where it goes.
            var alwaysGoesToForeach = called.Contains(iterator) && !resultMayBeKept.Contains(iterator);
            if (alwaysGoesToForeach)
            {
                continue;
            }

            var key = $"enumerations of {iterator.Key}";
            var limit = RecordLimit(book, key, iterator, Routine.EntrySegment, WhyEnumerations);
            foreach (var enumeration in enumerations)
            {
                enumeration.Repeats = limit;
            }
        }
    }

    /// <summary>The limit that the file states, or else an unknown one. No source comment can state it.</summary>
    private static Bound RecordLimit(LimitBook book, string key, Routine routine, int segment, string why)
    {
        var site = new LimitSite(LimitKind.Repeats, key, routine, segment, ObservedMean: null, why);
        var stated = book.AddIfStated(site, inComment: null);
        if (stated is not null)
        {
            return stated;
        }

        return book.AddUnknown(site);
    }
}
