using ProfileScaler.Flow.Graphs;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Calls;

/// <summary>
/// Recognises the loop that serves demands, where Serve is a demand method or a wrapper that always calls one:
/// <code>
/// while (TryRead(out var request))
/// {
///     Serve(request);
/// }
/// </code>
/// Such a loop makes a demand on every trip, so it makes no more trips than there are demands.
/// </summary>
/// <remarks>
/// A segment that holds such a call is taken to make the demand whenever it is entered. Only direct calls count, since
/// a virtual call or a delegate might run something else. The method is the project's own.
/// </remarks>
internal sealed class DemandLoops
{
    /// <summary>The longest chain of wrappers that is followed. A loop round a longer one gets no bound here.</summary>
    private const int MostWrappers = 8;

    private readonly double mostDemands;

    /// <summary>The signatures of the demand methods, and of the wrappers that always call one.</summary>
    private readonly HashSet<string> demandMakers;

    /// <param name="routines">Every method of the program.</param>
    /// <param name="mostDemands">The most calls of the demand methods in the whole profile.</param>
    public DemandLoops(IReadOnlyList<Routine> routines, double mostDemands)
    {
        this.mostDemands = mostDemands;
        var demandMethods = routines.Where(routine => routine.Map.IsDemand);
        demandMakers = [.. demandMethods.Select(routine => routine.Map.Signature)];
        if (demandMakers.Count > 0)
        {
            AddWrappers(routines);
        }
    }

    /// <summary>The bound of a loop that makes a demand on every trip, or null for any other loop.</summary>
    public double? BoundOf(Routine routine, Loop loop)
    {
        if (demandMakers.Count == 0)
        {
            return null;
        }

        var graph = routine.Graph;
        var beforeAnyDemand = ReachableWithoutDemand(routine, loop.Header, node => graph.Contains(loop, node));
        var canRepeatWithoutDemand = beforeAnyDemand.Exists(node => graph.Successors[node].Contains(loop.Header));
        return canRepeatWithoutDemand ? null : mostDemands;
    }

    /// <summary>Each round adds the wrappers of what the earlier rounds found.</summary>
    private void AddWrappers(IReadOnlyList<Routine> routines)
    {
        for (var round = 0; round < MostWrappers; round++)
        {
            var wrappers = routines.Where(AlwaysMakesDemand).Select(routine => routine.Map.Signature).ToList();
            if (demandMakers.IsSupersetOf(wrappers))
            {
                return;
            }

            demandMakers.UnionWith(wrappers);
        }
    }

    private bool AlwaysMakesDemand(Routine routine)
    {
        var segments = Enumerable.Range(0, routine.Counts.Length);
        if (!segments.Any(segment => MakesDemand(routine, segment)))
        {
            return false;
        }

        var graph = routine.Graph;
        bool EndsMethod(int node) => graph.IsSegment(node) && !graph.Branches(node).Any();

        var beforeAnyDemand = ReachableWithoutDemand(routine, FlowGraph.Entry, isAllowed: _ => true);
        return !beforeAnyDemand.Exists(EndsMethod);
    }

    /// <summary>The nodes that a path from a start can run, by allowed nodes only, without making a demand.</summary>
    private List<int> ReachableWithoutDemand(Routine routine, int start, Func<int, bool> isAllowed)
    {
        if (MakesDemand(routine, start))
        {
            return [];
        }

        IEnumerable<int> SuccessorsWithoutDemand(int node) =>
            routine.Graph.Successors[node].Where(next => isAllowed(next) && !MakesDemand(routine, next));

        return GraphSearch.Reachable([start], SuccessorsWithoutDemand);
    }

    private bool MakesDemand(Routine routine, int node) =>
        routine.Graph.IsSegment(node) && routine.Map.Segments[node].Calls.Any(IsSureToMakeDemand);

    private bool IsSureToMakeDemand(Call call)
    {
        var hasOneTarget = call.Kind is CallKind.Direct or CallKind.StateMachine;
        return hasOneTarget && demandMakers.Contains(call.Target);
    }
}
