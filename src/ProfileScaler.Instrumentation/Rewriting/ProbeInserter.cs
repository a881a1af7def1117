using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Placement;
using ProfileScaler.Instrumentation.Segments;
using ProfileScaler.Runtime.Hooks;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>
/// Adds to each counted method the probes that a plan calls for. A method fetches its thread's slab once, into a local,
/// and each segment begins by incrementing its own counter there.
/// </summary>
/// <remarks>
/// The method's own instructions all stay, in their order and in their method. A probe cannot throw, and leaves the
/// stack as it found it.
/// </remarks>
internal sealed class ProbeInserter(ProbePlan plan, InjectedHook hook)
{
    /// <summary>The flag of a method that the runtime itself suspends at an <c>await</c>.</summary>
    private const MethodImplAttributes RuntimeAsync = (MethodImplAttributes)0x2000;

    /// <summary>IL allows 65,535 locals. A method that is this near the limit gets no more.</summary>
    private const int MostLocals = 65_000;

    private readonly MethodDefinition fetchSlab = hook.Method(nameof(ModuleHook.Slab));
    private readonly MethodDefinition count = hook.Method(nameof(ModuleHook.Count));

    /// <summary>Rewrites the plan's methods, whose blocks no longer describe them afterwards.</summary>
    public void InsertAll()
    {
        foreach (var method in plan.Methods)
        {
            Insert(method);
        }
    }

    private void Insert(MethodBlocks method)
    {
        var body = method.Method.Body;
        var editor = new BodyEditor(body);
        var probed = method.Blocks.FindAll(block => !plan.IsDerived(plan.Counter(method.Method, block.Index)));

        var hasRoomForLocals = body.Variables.Count < MostLocals;
        var slab = hasRoomForLocals && ShouldKeepSlab(method.Method, probed) ? AddSlabLocal(body, editor) : null;
        var parked = new ParkedValues(method, hasRoomForLocals ? probed : []);
        parked.AddReleases(editor);

        foreach (var block in probed)
        {
            var probe = Probe(slab, plan.Counter(method.Method, block.Index));
            if (block.Code.Count == 0)
            {
                editor.AddToPrologue(probe);
            }
            else
            {
                editor.AddBefore(block.Code[0], parked.Around(block, probe));
            }
        }

        // A tail call's 'ret' starts another block, but no probe may come between the two. So it gets a 'ret' to
        // itself.
        foreach (var block in method.Blocks.Where(block => block.Last is { IsTailCall: true }))
        {
            editor.AddAfter(block.Last!, Instruction.Create(OpCodes.Ret));
        }

        editor.Apply();
    }

    // A method that the runtime suspends can resume on another thread, whose slab is another.
    private static bool ShouldKeepSlab(MethodDefinition method, List<Block> probed) =>
        probed.Count > 1 && !method.ImplAttributes.HasFlag(RuntimeAsync);

    private VariableDefinition AddSlabLocal(MethodBody body, BodyEditor editor)
    {
        var slab = new VariableDefinition(fetchSlab.ReturnType);
        body.Variables.Add(slab);
        editor.AddToPrologue([Instruction.Create(OpCodes.Call, fetchSlab), Emit.StoreLocal(slab)]);
        return slab;
    }

    private Instruction[] Probe(VariableDefinition? slab, int counter) =>
        slab is null
            ? [Emit.Constant(counter), Instruction.Create(OpCodes.Call, count)]
            : Emit.Increment(slab, counter);
}
