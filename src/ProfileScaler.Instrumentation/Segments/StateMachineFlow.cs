using Mono.Cecil;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>
/// Reads a C# or VB state machine as its source reads: each <c>await</c> or <c>yield</c> leads to the code after it.
/// </summary>
internal sealed class StateMachineFlow
{
    private readonly HashSet<(int From, int To)> dispatchEdges = [];
    private readonly Dictionary<int, int> resumptions = [];

    private StateMachineFlow() { }

    /// <summary>The blocks that run once for each suspension or resumption, and hold none of the user's code.</summary>
    public HashSet<int> Plumbing { get; } = [];

    /// <summary>The flow of a <c>MoveNext</c> method, or null if it is not one, or has a shape not known here.</summary>
    public static StateMachineFlow? Of(MethodBlocks method)
    {
        var type = method.Method.DeclaringType;
        if (method.Method.Name != "MoveNext" || !type.Fields.Any(StateDispatch.IsStateField))
        {
            return null;
        }

        var (isAsync, isAsyncIterator) = (
            Implements(type, "IAsyncStateMachine"),
            Implements(type, "IAsyncEnumerator`1")
        );
        var initial =
            isAsyncIterator ? -3
            : isAsync ? -1
            : 0;
        var dispatch = new StateDispatch(method);
        var flow = new StateMachineFlow();
        var start = flow.Follow(method, dispatch, initial, initial);
        foreach (var block in method.Blocks)
        {
            if (
                StoredState(block) is { } state
                && (state > 0 || (isAsync && state == 0) || (isAsyncIterator && state < initial))
            )
            {
                var resumed = flow.Follow(method, dispatch, state, initial);
                if (resumed == start)
                {
                    return null;
                }

                flow.resumptions[block.Index] = resumed.Index;
                flow.MarkWayOut(method, block);
            }
        }

        // The guard that skips a finally while the method is only suspended.
        flow.Plumbing.UnionWith(
            method
                .Blocks.Where(block => block.Last?.Targets.Length > 0 && dispatch.Next(block, initial) is not null)
                .Select(block => block.Index)
        );
        return flow;
    }

    public IEnumerable<Edge> Relabel(int block, List<Edge> edges)
    {
        var suspends = resumptions.TryGetValue(block, out var resumed);
        var relabelled = edges.Select(edge =>
            edge.Kind != EdgeKind.Normal ? edge
            : suspends ? edge with { Kind = EdgeKind.Suspend }
            : dispatchEdges.Contains((block, edge.Target)) ? edge with { Kind = EdgeKind.Dispatch }
            : edge
        );
        return suspends ? relabelled.Append(new Edge(resumed, EdgeKind.Resume)) : relabelled;
    }

    private Block Follow(MethodBlocks method, StateDispatch dispatch, int state, int initial)
    {
        var block = method.Blocks[0];
        for (
            var visited = new HashSet<int>();
            visited.Add(block.Index) && dispatch.Next(block, state) is { } next;
            block = next
        )
        {
            Plumbing.Add(block.Index);
            if (next != dispatch.Next(block, initial))
            {
                dispatchEdges.Add((block.Index, next.Index));
            }
        }

        return block;
    }

    private void MarkWayOut(MethodBlocks method, Block suspending)
    {
        for (
            var block = suspending;
            method.Successors(block).ToList() is [var next] && Plumbing.Add(next.Index);
            block = next
        ) { }
    }

    // The compiler stores a constant, sometimes copying it to a local on the way.
    private static int? StoredState(Block block)
    {
        var value = block
            .Code.LastOrDefault(instruction => StateDispatch.IsStateField(instruction.StoredField))
            ?.Previous;
        return (value?.StoredLocal is null ? value : value.Previous.Previous)?.IntConstant;
    }

    private static bool Implements(TypeDefinition type, string name) =>
        type.Interfaces.Any(entry => entry.InterfaceType.Name == name);
}
