using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Limits;

/// <summary>Finds the exception filters that can run more often than their method's flow graph shows.</summary>
/// <remarks>
/// <para>
/// A filter runs before any <c>finally</c> between it and the throw (ECMA-335, I.12.4.2.5). If such a <c>finally</c>
/// throws, the first exception is dropped. The new one may meet the filter again, or be caught further in, so that the
/// <c>try</c> goes on and can throw anew. So a filter follows the graph only if its <c>try</c> can run no
/// <c>finally</c>. Any other is unbounded, unless the limits file says otherwise.
/// </para>
/// <para>
/// A <c>Handler</c> here is the run of segments, from <c>First</c> to <c>Last</c> inclusive, of a filter's condition or
/// of a <c>finally</c>. A map with no call facts lists none, so they are guessed from its exception edges. Every doubt
/// is settled towards "can repeat", which can only raise a bound.
/// </para>
/// </remarks>
internal sealed class FilterRepeats(IEnumerable<Routine> routines, LimitBook book)
{
    private const string Why =
        "An exception filter runs again if a finally throws, in its try or in code called there.";

    private readonly ILookup<string, Routine> routinesBySignature = routines.ToLookup(routine => routine.Map.Signature);

    /// <summary>A method's filters that can repeat, each with its limit, which is entered in the book.</summary>
    /// <exception cref="Input.BadInputException">The profile exceeds a limit.</exception>
    public List<RepeatingFilter> In(Routine routine)
    {
        var keys = new UniqueKeys();
        var repeating = new List<RepeatingFilter>();
        foreach (var filter in FiltersOf(routine))
        {
            // Every filter takes its number, so that a key does not depend on whether earlier filters can repeat.
            var key = keys.Next($"{routine.Key}: exception filter");
            if (TryMayRunFinally(routine, filter))
            {
                repeating.Add(new RepeatingFilter(filter, RecordLimit(routine, filter, key)));
            }
        }

        return repeating;
    }

    private static IEnumerable<Handler> FiltersOf(Routine routine)
    {
        if (routine.Assembly.HasCallFacts)
        {
            return routine.Map.Handlers.Where(handler => handler.Kind == HandlerKind.Filter);
        }

        return routine
            .SegmentsEnteredOnlyByException()
            .Select(first => PossibleFilter(routine, first))
            .OfType<Handler>();
    }

    /// <summary>
    /// The most segments that a filter which starts at <c>first</c> could hold, or null if none can start there. A map
    /// with no call facts does not tell a filter from a catch. But a filter dominates its catch block, which follows
    /// it, so it lies within the run of segments that its first dominates, and is not the last of them.
    /// </summary>
    private static Handler? PossibleFilter(Routine routine, int first)
    {
        var dominator = routine.Graph.Dominator;
        bool IsDominated(int segment)
        {
            var node = segment;
            while (node != first && node != Dominators.None)
            {
                node = dominator[node];
            }

            return node == first;
        }

        var later = Enumerable.Range(first + 1, routine.Counts.Length - first - 1);
        var dominatedCount = later.TakeWhile(IsDominated).Count();

        // That run ends at first + dominatedCount, so the filter ends at least one segment sooner.
        return dominatedCount == 0 ? null : new Handler(HandlerKind.Filter, first, first + dominatedCount - 1);
    }

    private static IEnumerable<int> HandlersReachedFrom(Segment segment) =>
        segment.Edges.Where(edge => edge.Kind == EdgeKind.Exception).Select(edge => edge.Target);

    private static bool MayHaveFinally(Routine routine)
    {
        if (routine.Assembly.HasCallFacts)
        {
            return routine.Map.Handlers.Any(handler => handler.Kind == HandlerKind.Finally);
        }

        return routine.Map.Segments.SelectMany(HandlersReachedFrom).Any();
    }

    /// <summary>
    /// Whether a segment may be part of a <c>finally</c>. With no call facts, any handler of the method other than the
    /// filter might be one.
    /// </summary>
    private static bool MayLieInFinally(Routine routine, int segment, Handler filter)
    {
        if (routine.Assembly.HasCallFacts)
        {
            return routine.Map.Handlers.Any(handler => handler.Kind == HandlerKind.Finally && handler.Holds(segment));
        }

        return routine.Map.Segments.SelectMany(HandlersReachedFrom).Any(handler => handler != filter.First);
    }

    /// <summary>
    /// Whether a filter's <c>try</c> block may run a <c>finally</c>, of its own or in code that it calls. It is enough
    /// to look at the segments with an exception edge to the filter. Code in an inner try-finally has its edge to that
    /// <c>finally</c>, which in turn has one to the filter, and so is found.
    /// </summary>
    private bool TryMayRunFinally(Routine routine, Handler filter)
    {
        var segments = routine.Map.Segments;
        var all = Enumerable.Range(0, segments.Length);
        var throwers = all.Where(segment => HandlersReachedFrom(segments[segment]).Contains(filter.First)).ToList();
        if (throwers.Exists(segment => MayLieInFinally(routine, segment, filter)))
        {
            return true;
        }

        var calls = throwers.SelectMany(segment => segments[segment].Calls);
        return GraphSearch.Reachable(calls, FurtherCalls).Exists(MayItselfRunFinally);
    }

    /// <summary>
    /// The calls that a call's targets make. There is no need to look beyond one that may itself run a finally.
    /// </summary>
    private IEnumerable<Call> FurtherCalls(Call call)
    {
        var callees = MayItselfRunFinally(call) ? [] : routinesBySignature[call.Target];
        return callees.SelectMany(callee => callee.Map.Segments).SelectMany(segment => segment.Calls);
    }

    /// <summary>
    /// Whether a call's target may have a <c>finally</c>. Only direct calls are followed, so any other may. So may a
    /// method that is not instrumented, unless it is one of the few of .NET's that are known to have none.
    /// </summary>
    private bool MayItselfRunFinally(Call call)
    {
        if (call.Kind != CallKind.Direct)
        {
            return true;
        }

        var callees = routinesBySignature[call.Target];
        return callees.Any() ? callees.Any(MayHaveFinally) : !BaseLibrary.HasNoFinally(call.Target);
    }

    /// <summary>The limit that the file states on a filter's runs in one call, or else an unknown one.</summary>
    private Bound RecordLimit(Routine routine, Handler filter, string key)
    {
        double calls = routine.Entries;
        var runs = routine.Counts[filter.First];
        var site = new LimitSite(LimitKind.Repeats, key, routine, filter.First, calls > 0 ? runs / calls : null, Why);
        var stated = book.AddIfStated(site, inComment: null);
        if (stated is null)
        {
            return book.AddUnknown(site);
        }

        // A state machine can have had more calls than Entries shows, but never more than its first segment's runs. A
        // wrong limit that gets past this is still found where the maximum rates are held against the profile.
        var mostCalls = routine.Counts[Routine.EntrySegment];
        book.Require(stated, runs, stated.Max * mostCalls);
        return stated;
    }
}

/// <summary>An exception filter, and the most times that it runs in one call of its method.</summary>
internal sealed record RepeatingFilter(Handler Code, Bound Runs);
