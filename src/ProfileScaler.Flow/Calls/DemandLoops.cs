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
/// Such a loop cannot go round without a demand, so it makes at most one trip more than there are demands.
/// </summary>
/// <remarks>
/// A segment that holds such a call has made the demand if it ends normally. If it throws, it has made the demand only
/// if nothing could throw first. Only direct calls count, since a virtual call or a delegate might run something else,
/// and a state machine might run later or never. The method is the project's own.
/// </remarks>
internal sealed class DemandLoops
{
    /// <summary>The longest chain of wrappers that is followed. A loop round a longer one gets no bound here.</summary>
    private const int MostWrappers = 8;

    private readonly double mostDemands;

    /// <summary>The signatures of the methods that cannot return without making a demand.</summary>
    private readonly HashSet<string> demandIfTheyReturn;

    /// <summary>The signatures of the methods that make a demand before anything can throw.</summary>
    private readonly HashSet<string> demandAtOnce;

    /// <param name="routines">Every method of the program.</param>
    /// <param name="mostDemands">The most calls of the demand methods in the whole profile.</param>
    public DemandLoops(IReadOnlyList<Routine> routines, double mostDemands)
    {
        this.mostDemands = mostDemands;
        var bySignature = routines.ToLookup(routine => routine.Map.Signature);
        demandAtOnce = SignaturesWhere(bySignature, routine => routine.Map.IsDemand);
        demandIfTheyReturn = [.. demandAtOnce];
        if (demandAtOnce.Count > 0)
        {
            AddWrappers(bySignature);
        }
    }

    /// <summary>
    /// The most times that a loop's body starts each time the loop is reached, if it cannot go round without a demand.
    /// That is all the demands of the profile, as one run of the loop might serve them all. It is null for any other
    /// loop.
    /// </summary>
    public double? BoundOf(Routine routine, Loop loop)
    {
        if (demandIfTheyReturn.Count == 0)
        {
            return null;
        }

        var graph = routine.Graph;
        IEnumerable<int> NextInLoop(int node) =>
            NextWithoutDemand(routine, node).Where(next => graph.Contains(loop, next));

        // These are the nodes that a trip can enter before it has made a demand. If one leads back to the header, the
        // loop can go round without a demand.
        var beforeDemand = GraphSearch.Reachable([loop.Header], NextInLoop);
        if (beforeDemand.Exists(node => NextInLoop(node).Contains(loop.Header)))
        {
            return null;
        }

        // The last trip can end before its demand, by a break or a throw, and so adds one. It cannot if the body starts
        // with a certain demand. The loop's test is left out, since any bound lets it run once more than the body.
        var body = beforeDemand.Where(node => !loop.Test.Contains(node));
        return body.All(node => MakesDemandAtOnce(routine, node)) ? mostDemands : mostDemands + 1;
    }

    /// <summary>
    /// The signatures whose methods all meet a condition. Several builds or assemblies can each have a method of one
    /// signature, and a call may mean any.
    /// </summary>
    private static HashSet<string> SignaturesWhere(ILookup<string, Routine> bySignature, Func<Routine, bool> holds) =>
        [.. bySignature.Where(namesakes => namesakes.All(holds)).Select(namesakes => namesakes.Key)];

    private static IEnumerable<Call> DirectCalls(Routine routine, int node) =>
        routine.Graph.IsSegment(node)
            ? routine.Map.Segments[node].Calls.Where(call => call.Kind == CallKind.Direct)
            : [];

    /// <summary>Each round adds the wrappers of what the earlier rounds found.</summary>
    private void AddWrappers(ILookup<string, Routine> bySignature)
    {
        for (var round = 0; round < MostWrappers; round++)
        {
            var knownBefore = demandAtOnce.Count + demandIfTheyReturn.Count;
            demandAtOnce.UnionWith(SignaturesWhere(bySignature, StartsWithDemand));
            demandIfTheyReturn.UnionWith(SignaturesWhere(bySignature, ReturnsOnlyAfterDemand));
            if (demandAtOnce.Count + demandIfTheyReturn.Count == knownBefore)
            {
                return;
            }
        }
    }

    private bool StartsWithDemand(Routine routine) =>
        routine.Map.Segments[Routine.EntrySegment].Calls.Any(IsCertainDemand);

    private bool ReturnsOnlyAfterDemand(Routine routine)
    {
        var calls = routine.Map.Segments.SelectMany(segment => segment.Calls);

        // A state machine's body, which is no frame, can return at an await or yield before it makes its demand.
        if (!routine.IsFrame || !calls.Any(call => demandIfTheyReturn.Contains(call.Target)))
        {
            return false;
        }

        // A segment with no branches returns or throws. Taking a throw for a return can only lose a wrapper.
        var graph = routine.Graph;
        bool EndsWithoutDemand(int node) =>
            graph.IsSegment(node) && !graph.Branches(node).Any() && !EndsOnlyAfterDemand(routine, node);

        var beforeDemand = GraphSearch.Reachable([FlowGraph.Entry], node => NextWithoutDemand(routine, node));
        return !beforeDemand.Exists(EndsWithoutDemand);
    }

    /// <summary>The nodes to which a node can lead without having made a demand.</summary>
    private List<int> NextWithoutDemand(Routine routine, int node)
    {
        if (MakesDemandAtOnce(routine, node))
        {
            return [];
        }

        // A segment that calls for a demand may still throw before it is made, so its handlers can be reached.
        return EndsOnlyAfterDemand(routine, node) ? routine.Graph.HandlersOf(node) : routine.Graph.Successors[node];
    }

    private bool EndsOnlyAfterDemand(Routine routine, int node) =>
        DirectCalls(routine, node).Any(call => demandIfTheyReturn.Contains(call.Target));

    private bool MakesDemandAtOnce(Routine routine, int node) => DirectCalls(routine, node).Any(IsCertainDemand);

    /// <summary>
    /// A call is "certain" if it is made whenever its segment is entered, since nothing can throw first.
    /// </summary>
    private bool IsCertainDemand(Call call) => call.IsCertain && demandAtOnce.Contains(call.Target);
}
