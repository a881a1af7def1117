using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling.Carrying.Methods;
using ProfileScaler.Scaling.Carrying.Pairing;
using ProfileScaler.Scaling.Carrying.Steps;

namespace ProfileScaler.Scaling.Carrying.Calls;

/// <summary>
/// Finds the use that a change diverts by throwing more, or less. A map does not say which exceptions a handler takes,
/// so each <c>catch</c> on the way up the call graph may get them all.
/// </summary>
/// <remarks>
/// A new call may throw as far as the handlers of its own method. If it could throw further, any change at all would
/// reach every handler above it.
/// </remarks>
internal sealed class ChangedExceptions(List<UpcomingMethod> methods, UpcomingCallGraph graph, BuildPair builds)
{
    private readonly List<(UpcomingMethod Method, int Segment, Use Use)> diversions = [];

    /// <summary>Fills in each method's <see cref="UpcomingMethod.Diverted"/>.</summary>
    public void Divert()
    {
        var used = methods.FindAll(method => method.AllCalls.Runs);
        used.ForEach(FindNewCalls);
        FindNewThrows(used);
        FindFewerThrows(used);

        // Nothing is diverted until all is found, since the finding reads the segments' use.
        foreach (var at in diversions.GroupBy(each => (each.Method, each.Segment), each => each.Use))
        {
            var (method, segment) = at.Key;
            var use = Use.Sum(at).AtMost(method.Of(NearestDominator(method.Routine, segment)).Use);
            if (use.Runs)
            {
                method.Diverted[segment] = use;
            }
        }
    }

    /// <summary>For a handler, this is the segment at which its <c>try</c> starts.</summary>
    private static int NearestDominator(Routine routine, int segment)
    {
        var node = routine.Graph.Dominator[segment];
        while (node != Dominators.None && !routine.Graph.IsSegment(node))
        {
            node = routine.Graph.Dominator[node];
        }

        return node == Dominators.None ? Routine.EntrySegment : node;
    }

    private static IEnumerable<MethodDiff> DiffsOf(UpcomingMethod method) =>
        method
            .Versions.Select(version => version.Counterpart)
            .Where(each => !each.IsUnchanged)
            .Select(each => each.Diff!);

    private static IEnumerable<int> SegmentsOf(Routine routine) => Enumerable.Range(0, routine.Counts.Length);

    /// <summary>
    /// Whether a changed method may catch more than it did, or may have lost a <c>throw</c> that ran.
    /// </summary>
    private static bool MayThrowLess(MethodDiff diff)
    {
        var earlier = diff.Earlier.Routine;
        var threw = SegmentsOf(earlier).Any(each => earlier.Map.Segments[each].Throws && earlier.Counts[each] > 0);
        return threw || diff.Later.Steps.Exists(step => diff.Later.IsHandler(step) && !diff.CatchesAsBefore(step));
    }

    private void FindNewCalls(UpcomingMethod method)
    {
        foreach (var diff in DiffsOf(method))
        {
            bool WasCalled(Step step, string callee) =>
                diff.OldOf(step)?.Callees.Exists(old => builds.Diff.Renames.AreOneMethod(old, callee)) == true;

            var changed = diff.Later.InSourceOrder.Where(step => !diff.IsSame(step));
            foreach (var step in changed.Where(step => !step.Callees.TrueForAll(callee => WasCalled(step, callee))))
            {
                ThrowAt(method, step.Segment, method.Of(step.Segment).Use);
            }
        }
    }

    private void FindNewThrows(List<UpcomingMethod> used)
    {
        var escaping = used.Select(method => (Method: method, Use: NewThrowsOf(method)))
            .Where(each => each.Use.Runs)
            .ToList();
        var all = Use.Sum(escaping.Select(each => each.Use));
        foreach (var sites in CallsAbove(escaping.Select(each => each.Method)))
        {
            sites.Segments.ForEach(segment => ThrowAt(sites.Caller, segment, all.AtMost(sites.Caller.Of(segment).Use)));
        }
    }

    /// <summary>
    /// The use of a method's throws that are new or have grown, and of its handlers that are gone or edited.
    /// </summary>
    private Use NewThrowsOf(UpcomingMethod method)
    {
        var escaping = Use.None;
        var segments = method.Routine.Map.Segments;
        foreach (
            var segment in SegmentsOf(method.Routine).Where(each => segments[each] is { Throws: true, Length: > 0 })
        )
        {
            var (use, origin) = method.Of(segment);
            var thrown = origin == UseOrigin.Measured ? Use.None : use;
            ThrowAt(method, segment, thrown);
            escaping = escaping.Plus(thrown);
        }

        foreach (var diff in DiffsOf(method).Where(each => each.IsWhole))
        {
            var lost = diff
                .Earlier.Steps.Where(diff.Earlier.IsHandler)
                .Except(diff.KeptSteps)
                .Except(diff.GivenAway)
                .Except([diff.Earlier.Exit]);
            var uncaught = Use.Sum(lost.Select(step => builds.Field.UseOf(diff.Earlier.Routine, step.Segment)));
            diversions.AddRange(
                method.Routine.SegmentsEnteredOnlyByException().Select(handler => (method, handler, uncaught))
            );
            escaping = escaping.Plus(uncaught);
        }

        return escaping;
    }

    /// <summary>Where the field's calls did not all return, the code after them gets the difference.</summary>
    private void FindFewerThrows(List<UpcomingMethod> used)
    {
        var places = CallsAbove(used.Where(method => DiffsOf(method).Any(MayThrowLess)))
            .SelectMany(sites => sites.Segments, (sites, segment) => (sites.Caller, Segment: segment));
        foreach (var (caller, segment) in places.Distinct())
        {
            if (caller.Routine.Graph.Branches(segment).ToList() is [var next])
            {
                var called = caller.CarriedUse(segment);
                diversions.Add((caller, next, called.WithRate(Use.Excess(called.Rate, caller.CarriedUse(next).Rate))));
            }
        }
    }

    /// <summary>The calls in use that lead to some methods, directly or through others.</summary>
    private IEnumerable<CallSites> CallsAbove(IEnumerable<UpcomingMethod> callees)
    {
        var usedSites = new Dictionary<Callees, List<CallSites>>();
        IEnumerable<UpcomingMethod> NewCallers(UpcomingMethod method)
        {
            var callers = new List<UpcomingMethod>();
            foreach (var each in graph.LeadingTo(method).Where(each => !usedSites.ContainsKey(each)))
            {
                usedSites[each] = [.. each.Sites.Where(sites => sites.Carried.Runs || sites.Induced.Runs)];
                callers.AddRange(usedSites[each].Select(sites => sites.Caller));
            }

            return callers;
        }

        GraphSearch.Reachable(callees, NewCallers);
        return usedSites.Values.SelectMany(sites => sites);
    }

    private void ThrowAt(UpcomingMethod method, int segment, Use thrown)
    {
        var edges = method.Routine.Map.Segments[segment].Edges.Where(edge => edge.Kind == EdgeKind.Exception);
        var handlers = edges.Select(edge => edge.Target).Intersect(method.Routine.SegmentsEnteredOnlyByException());
        diversions.AddRange(handlers.Select(handler => (method, handler, thrown)));
    }
}
