using ProfileScaler.Flow.Graphs;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Calls;

/// <summary>Recognises the loop that serves demands: it makes one on every trip, so it makes at most one trip for each.</summary>
internal sealed class DemandLoops
{
    private const int MostWrappers = 8;

    private readonly HashSet<string> demanding;

    public DemandLoops(IReadOnlyList<Routine> routines)
    {
        demanding = [.. routines.Where(routine => routine.Map.IsDemand).Select(routine => routine.Map.Signature)];
        for (var (round, known) = (0, 0); round < MostWrappers && demanding.Count > known; round++)
        {
            known = demanding.Count;
            demanding.UnionWith([.. routines.Where(AlwaysDemands).Select(routine => routine.Map.Signature)]);
        }
    }

    public bool DemandsOnEveryTrip(Routine routine, Loop loop) =>
        demanding.Count > 0
        && !Before(routine, loop.Header, node => routine.Graph.Contains(loop, node))
            .Exists(node => routine.Graph.Successors[node].Contains(loop.Header));

    private bool AlwaysDemands(Routine routine) =>
        Enumerable.Range(0, routine.Counts.Length).Any(segment => Demands(routine, segment))
        && !Before(routine, 0, _ => true)
            .Exists(node => routine.Graph.IsSegment(node) && !routine.Graph.Branches(node).Any());

    /// <summary>The nodes that can be run through from a start without making a demand.</summary>
    private List<int> Before(Routine routine, int start, Func<int, bool> within) =>
        GraphSearch.Reachable(Demands(routine, start) ? [] : new[] { start }, node =>
            routine.Graph.Successors[node].Where(next => within(next) && !Demands(routine, next))
        );

    private bool Demands(Routine routine, int node) =>
        routine.Graph.IsSegment(node)
        && routine
            .Map.Segments[node]
            .Calls.Any(call =>
                call.Kind is CallKind.Direct or CallKind.StateMachine && demanding.Contains(call.Target)
            );
}
