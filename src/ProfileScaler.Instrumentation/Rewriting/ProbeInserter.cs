using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Placement;
using ProfileScaler.Instrumentation.Segments;
using ProfileScaler.Runtime.Hooks;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>
/// Adds to each counted method the probes that a plan calls for. A method fetches its part of its thread's slab once,
/// into a local, and each segment begins by incrementing its own counter there.
/// </summary>
/// <remarks>
/// The method's own instructions all stay, in their order and in their method. A probe cannot throw, and leaves the
/// stack as it found it.
/// <para>
/// On entry the method runs <c>long* slab = Counters(first, length)</c>, and a probe is then <c>slab[segment]++</c>.
/// Here <c>first</c> is the number of the method's first counter in its assembly, <c>length</c> is how many it has, and
/// <c>segment</c> counts from 0 within the method. A method with no such local has <c>Count(first, length, segment)</c>
/// as its probe. Both are methods of the hook, which gives out memory that nobody reads if recording fails. No other
/// thread uses a slab that is recorded, so a plain increment loses no count.
/// </para>
/// </remarks>
internal sealed class ProbeInserter(ProbePlan plan, InjectedHook hook, bool isOptimized, bool mayBeTrimmed)
{
    /// <summary>IL allows 65,535 locals. A method that is this near the limit gets no more.</summary>
    private const int MostLocals = 65_000;

    private readonly MethodDefinition fetchCounters = hook.Method(nameof(ModuleHook.Counters));
    private readonly MethodDefinition count = hook.Method(nameof(ModuleHook.Count));

    /// <summary>Rewrites one of the plan's methods, whose blocks no longer describe it afterwards.</summary>
    public void Insert(MethodBlocks method)
    {
        var body = method.Method.Body;
        var editor = new BodyEditor(body);
        var probed = method.Blocks.FindAll(block => !plan.IsDerived(plan.Counter(method.Method, block.Index)));

        var hasRoomForLocals = body.Variables.Count < MostLocals;
        var slab = hasRoomForLocals && ShouldKeepSlab(method.Method, probed) ? AddSlabLocal(method, editor) : null;
        // Values that are on the stack at a probe are parked in shared locals while it runs. The releases clear those
        // locals, so that they keep no object alive. With no room for locals, each probe runs above the values.
        var parked = new ParkedValues(method, hasRoomForLocals ? probed : [], mayBeTrimmed);
        parked.AddReleases(editor);

        foreach (var block in probed)
        {
            var probe = Probe(method, slab, block.Index);
            // Only a method that jumps back to its start has an empty block. That block counts the calls, so its probe
            // goes where the jump does not run it again.
            if (block.Code.Count == 0)
            {
                editor.AddToPrologue(probe);
            }
            else
            {
                editor.AddBefore(block.Code[0], parked.Around(block, probe));
            }
        }

        // A tail call ends a block only if its 'ret' is also jumped to, and so starts another. No probe may come
        // between a tail call and its 'ret', so the call gets a 'ret' to itself.
        foreach (var block in method.Blocks.Where(block => block.Last is { IsTailCall: true }))
        {
            editor.AddAfter(block.Last!, Instruction.Create(OpCodes.Ret));
        }

        editor.Apply();
    }

    private bool ShouldKeepSlab(MethodDefinition method, List<Block> probed)
    {
        // A method that the runtime suspends can resume on another thread, whose slab is another, so each of its probes
        // must fetch the slab afresh.
        if (MethodWrapper.IsRuntimeAsync(method))
        {
            return false;
        }

        // A lone probe gains nothing from a local, except in unoptimised code. There it saves a call.
        return probed.Count > 1 || !isOptimized;
    }

    private VariableDefinition AddSlabLocal(MethodBlocks method, BodyEditor editor)
    {
        var slab = new VariableDefinition(fetchCounters.ReturnType);
        method.Method.Body.Variables.Add(slab);
        editor.AddToPrologue([.. PlaceOf(method), Emit.Call(fetchCounters), Emit.StoreLocal(slab)]);
        return slab;
    }

    private Instruction[] Probe(MethodBlocks method, VariableDefinition? slab, int segment) =>
        slab is null ? [.. PlaceOf(method), Emit.Constant(segment), Emit.Call(count)] : Emit.Increment(slab, segment);

    /// <summary>Loads the number of the method's first counter, and how many it has.</summary>
    private Instruction[] PlaceOf(MethodBlocks method) =>
        [Emit.Constant(plan.Counter(method.Method, segment: 0)), Emit.Constant(method.Blocks.Count)];
}
