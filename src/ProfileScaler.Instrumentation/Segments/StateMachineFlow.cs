using Mono.Cecil.Cil;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>
/// Reads a C# or VB state machine as its source reads: each <c>await</c> or <c>yield</c> leads to the code after it.
/// The compiler turns the body of an async method or iterator into this:
/// <code>
/// MoveNext()
/// {
///     if (state == 1) goto resumed;   // The dispatch.
///     ...
///     state = 1; return;              // A suspension.
///   resumed:
///     ...
/// }
/// </code>
/// </summary>
/// <remarks>
/// In the IL, a loop around a suspension never comes back to its start, so its repetition would be missed. Each
/// suspension therefore gains a <see cref="EdgeKind.Resume"/> edge to the place that the dispatch picks for its state.
/// The edges that this stands for are kept, as <see cref="EdgeKind.Suspend"/> and <see cref="EdgeKind.Dispatch"/>.
/// The technique is the project's own.
/// </remarks>
internal sealed class StateMachineFlow
{
    private readonly MethodBlocks method;
    private readonly StateNumbers states;
    private readonly StateDispatch dispatch;

    // These are the edges that the dispatch takes on resuming, but not on the first call.
    private readonly HashSet<(int From, int To)> dispatchEdges = [];

    // For each block that suspends the method, this holds the block at which it resumes.
    private readonly Dictionary<int, int> resumesAt = [];

    private StateMachineFlow(MethodBlocks method)
    {
        this.method = method;
        states = new StateNumbers(method.Method.DeclaringType);
        dispatch = new StateDispatch(method);
    }

    /// <summary>The blocks that only suspend or resume the method, and hold none of the user's code.</summary>
    public HashSet<int> Plumbing { get; } = [];

    /// <summary>
    /// The flow of a state machine's <c>MoveNext</c>. It is null for any other method, and for one whose dispatch is
    /// not understood. The map then has the plain edges of the IL, and does not call the method a state machine.
    /// That is safe, since analysis takes such a body to be exposed, and so unbounded unless the user limits its calls.
    /// </summary>
    public static StateMachineFlow? Of(MethodBlocks method)
    {
        var type = method.Method.DeclaringType;
        if (method.Method.Name != "MoveNext" || !type.Fields.Any(StateDispatch.IsStateField))
        {
            return null;
        }

        var flow = new StateMachineFlow(method);
        var isUnderstood = flow.TryLinkSuspensions();
        if (!isUnderstood)
        {
            return null;
        }

        flow.MarkStateGuards();
        return flow;
    }

    /// <summary>A block's edges with their kinds in the state machine, and its Resume edge if it suspends.</summary>
    public IEnumerable<Edge> Relabel(int block, List<Edge> edges)
    {
        foreach (var edge in edges)
        {
            yield return Relabel(block, edge);
        }

        if (resumesAt.TryGetValue(block, out var resumed))
        {
            yield return new Edge(resumed, EdgeKind.Resume);
        }
    }

    private Edge Relabel(int block, Edge edge)
    {
        if (edge.Kind != EdgeKind.Normal)
        {
            return edge;
        }

        if (resumesAt.ContainsKey(block))
        {
            return edge with { Kind = EdgeKind.Suspend };
        }

        return dispatchEdges.Contains((block, edge.Target)) ? edge with { Kind = EdgeKind.Dispatch } : edge;
    }

    /// <summary>Records where each suspension resumes. Returns false if the dispatch is not understood.</summary>
    private bool TryLinkSuspensions()
    {
        // A state that is computed could be any, so the place where the method resumes is not known.
        var stores = method.Method.Body.Instructions.Where(StoresState);
        if (stores.Any(store => StateStoredBy(store) is null))
        {
            return false;
        }

        var start = MarkDispatch(states.Initial);
        foreach (var block in method.Blocks)
        {
            var state = LastStateStoredBy(block);
            if (state is null || !states.IsSuspended(state.Value))
            {
                continue;
            }

            // No method resumes where it starts, so the dispatch must go on in some way that is not known here.
            var resumed = MarkDispatch(state.Value);
            if (resumed == start)
            {
                return false;
            }

            resumesAt[block.Index] = resumed.Index;
            MarkWayOut(block);
        }

        return true;
    }

    /// <summary>
    /// Follows the dispatch from the method's entry in a given state, and records the blocks and edges that it takes.
    /// Returns the block at which the dispatch ends.
    /// </summary>
    private Block MarkDispatch(int state)
    {
        var visited = new HashSet<int>();
        var block = method.Blocks[0];
        while (!visited.Contains(block.Index))
        {
            visited.Add(block.Index);
            var next = dispatch.Next(block, state);
            if (next is null)
            {
                break;
            }

            Plumbing.Add(block.Index);
            var nextOnFirstCall = dispatch.Next(block, states.Initial);
            if (next != nextOnFirstCall)
            {
                dispatchEdges.Add((block.Index, next.Index));
            }

            block = next;
        }

        return block;
    }

    /// <summary>Marks as plumbing the straight run of blocks from a suspension towards the method's return.</summary>
    private void MarkWayOut(Block suspending)
    {
        var next = SoleSuccessorOf(suspending);
        while (next is not null && !Plumbing.Contains(next.Index))
        {
            Plumbing.Add(next.Index);
            next = SoleSuccessorOf(next);
        }
    }

    private Block? SoleSuccessorOf(Block block)
    {
        var successors = method.Successors(block).ToList();
        return successors.Count == 1 ? successors[0] : null;
    }

    // The compiler also branches on the state away from the entry, as to skip a finally while the method is only being
    // suspended. Those blocks are plumbing too.
    private void MarkStateGuards()
    {
        foreach (var block in method.Blocks)
        {
            var branches = block.Last?.Targets.Length > 0;
            if (branches && dispatch.Next(block, states.Initial) is not null)
            {
                Plumbing.Add(block.Index);
            }
        }
    }

    private static bool StoresState(Instruction instruction) => StateDispatch.IsStateField(instruction.StoredField);

    private static int? LastStateStoredBy(Block block) => StateStoredBy(block.Code.LastOrDefault(StoresState));

    /// <summary>
    /// The constant that a store puts in the state, or null if there is no store or the value is computed. The compiler
    /// emits <c>ldc N; stfld state</c>, or <c>ldc N; dup; stloc copy; stfld state</c> to keep a copy in a local.
    /// </summary>
    private static int? StateStoredBy(Instruction? store)
    {
        var beforeStore = store?.Previous;
        if (beforeStore is null)
        {
            return null;
        }

        if (beforeStore.StoredLocal is null)
        {
            return beforeStore.IntConstant;
        }

        var duplicate = beforeStore.Previous;
        return duplicate.Previous?.IntConstant;
    }
}
