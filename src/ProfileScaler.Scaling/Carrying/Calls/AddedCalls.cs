using ProfileScaler.Flow.Graphs;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling.Carrying.Methods;

namespace ProfileScaler.Scaling.Carrying.Calls;

/// <summary>
/// Follows the calls that a change adds down the call graph, callers first, and sets each method's
/// <see cref="UpcomingMethod.AddedCalls"/>. So unchanged code gains use too, when changed code newly leads to it.
/// </summary>
internal sealed class AddedCalls
{
    /// <summary>A recursion that still grows after this many rounds is given its ceiling.</summary>
    private const int MostRounds = 200;

    /// <summary>
    /// A recursion of very many methods gets fewer rounds, so that they visit no more methods than this.
    /// </summary>
    private const int MostVisits = 200_000;

    /// <summary>A recursion has settled when no method's calls grow by more than this part in a round.</summary>
    private const double SettledGrowth = 1e-6;

    private readonly BuildPair builds;
    private readonly LoopTrips trips;
    private readonly UpcomingCallGraph graph;
    private readonly SeenCalls seen;
    private readonly UnseenCalls unseen;

    private AddedCalls(List<UpcomingMethod> methods, BuildPair builds, LoopTrips trips)
    {
        this.builds = builds;
        this.trips = trips;
        var startUp = new StartUpUse(builds.Field.Recording, builds.Tested);
        graph = new UpcomingCallGraph(methods, builds.Tested, builds.Field, builds.Diff.Renames);
        seen = new SeenCalls(graph, trips, startUp);
        unseen = new UnseenCalls(graph, seen, startUp, builds);
    }

    public static void Assign(List<UpcomingMethod> methods, BuildPair builds, LoopTrips trips)
    {
        var calls = new AddedCalls(methods, builds, trips);
        calls.Assign(methods);

        // Exceptions go up the call graph, and the handlers that they reach make calls of their own.
        new ChangedExceptions(methods, calls.graph, builds).Divert();
        if (methods.Exists(method => method.Diverted.Count > 0))
        {
            methods.ForEach(method => calls.Set(method, Use.None));
            calls.Assign(methods);
        }
    }

    private void Assign(List<UpcomingMethod> methods)
    {
        var dependencies = methods.SelectMany(DependenciesOf, (method, source) => (source, method));
        var dependentsOf = dependencies.ToLookup(each => each.source, each => each.method);
        IEnumerable<UpcomingMethod> AffectedBy(UpcomingMethod method) =>
            graph.CalledBy(method).SelectMany(callees => callees.Methods).Union(dependentsOf[method]);

        var starts = methods.Where(method => !method.IsUnchanged || method.Diverted.Count > 0 || IsCalledAnew(method));
        var affected = GraphSearch.Reachable(starts, AffectedBy);
        foreach (var group in GraphSearch.Components(affected, AffectedBy))
        {
            group.ForEach(method => Set(method, CallsOf(method)));
            if (group.Count > 1 || AffectedBy(group[0]).Contains(group[0]))
            {
                Settle(group);
            }
        }
    }

    /// <summary>Whether a method gains calls although no method that is seen to call it has changed.</summary>
    private bool IsCalledAnew(UpcomingMethod method) =>
        unseen.AddedTo(method).Runs || graph.LeadingTo(method).Any(callees => callees.Orphaned.Runs);

    /// <summary>
    /// The methods of its own type on whose use a method's calls can depend, though they do not call it.
    /// </summary>
    private IEnumerable<UpcomingMethod> DependenciesOf(UpcomingMethod method)
    {
        if (method.Routine.Map.Kind == MethodKind.Initializer)
        {
            return method.MeasuredCalls.Runs ? [] : graph.SiblingsOf(method).Where(sibling => sibling != method);
        }

        var isOverride = graph.LeadingTo(method).Any(callees => callees.Kind == CallKind.Virtual);
        return isOverride || graph.OverridesOfOutside.Contains(method) ? graph.ConstructorsFor(method) : [];
    }

    /// <summary>
    /// Sends the calls round a recursion until they stop growing. They never would where the decision that ends it may
    /// go any way, so each method has a ceiling: it is called no more often for each call from outside than it was seen
    /// to be in a whole demand.
    /// </summary>
    private void Settle(List<UpcomingMethod> group)
    {
        var entering = Use.Sum(group.Select(method => method.AddedCalls));
        if (!entering.Runs)
        {
            return;
        }

        var roundsLeft = Math.Min(MostRounds, MostVisits / group.Count);
        while (true)
        {
            var reachedBefore = group.Count(method => method.AddedCalls.Runs);
            var growing = RunRound(group, entering);
            roundsLeft--;

            // The rounds go on while they reach more methods, since one that is not reached would have no calls at all.
            var reachesMore = group.Count(method => method.AddedCalls.Runs) > reachedBefore;
            if (growing.Count == 0 || (roundsLeft <= 0 && !reachesMore))
            {
                growing.ForEach(method =>
                    Set(method, method.AddedCalls.WithRate(entering.Rate * CallsPerDemand(method)))
                );
                return;
            }
        }
    }

    /// <summary>Works out each member's calls once more, and returns those whose calls have grown.</summary>
    private List<UpcomingMethod> RunRound(List<UpcomingMethod> group, Use entering)
    {
        var growing = new List<UpcomingMethod>();
        foreach (var method in group)
        {
            var calls = CallsOf(method);
            var before = method.AddedCalls;
            var ceiling = calls.Runs ? entering.Rate * CallsPerDemand(method) : 0;
            Set(method, calls.WithRate(Math.Max(before.Rate, Math.Min(calls.Rate, ceiling))));
            if (method.AddedCalls.ExcessOver(before) > before.Rate * SettledGrowth)
            {
                growing.Add(method);
            }
        }

        return growing;
    }

    /// <summary>The calls of a method in a demand that calls it at all, in the field or else in the tests.</summary>
    private double CallsPerDemand(UpcomingMethod method)
    {
        const double FewestInRecursion = 2;

        var inTest = builds.Tested.CallsOf(method.Routine);
        var perTest = Math.Max(FewestInRecursion, inTest.Runs ? inTest.Rate / inTest.Share : 0);
        var inField = method.MeasuredCalls;
        return Math.Max(trips.Stretched(perTest, method.Routine), inField.Runs ? inField.Rate / inField.Share : 0);
    }

    private Use CallsOf(UpcomingMethod method)
    {
        var calls = seen.AddedTo(method).Plus(unseen.AddedTo(method));

        // A comment in the source can state the most calls per demand.
        var stated = method.Routine.CommentValue(segment: 0, MarkKind.Calls);
        return stated is null ? calls : calls.WithRate(Math.Min(calls.Rate, stated.Value));
    }

    private void Set(UpcomingMethod method, Use calls)
    {
        var hadNone = !method.AddedCalls.Runs;
        method.AddedCalls = calls;
        if (hadNone && !calls.Runs && method.Diverted.Count == 0)
        {
            return;
        }

        graph.CalledBy(method).ForEach(callees => callees.ForgetInduced());
    }
}
