using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Placement;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>
/// Keeps the values that lie on the stack at a probe from costing a stack slot each, and from being kept alive.
/// </summary>
/// <remarks>
/// In Release, <c>var box = Make(); box.Use();</c> has no local: the result stays on the stack from one segment to the
/// next. With a probe between the two, unoptimised code would give that value a new slot, and hold it until the method
/// returns. So the value is parked in a local while the probe runs. All the method's probes share such locals, and one
/// that can hold an object is cleared as soon as the statement that uses its value is over.
/// <para>
/// A probe becomes <c>stloc top; ...; stloc lowest; PROBE; ldloc lowest; ...; ldloc top</c>, which leaves the stack as
/// it was. Nothing reads a shared local at any other time, so to reuse or clear one cannot change a result. Where no
/// value is pending, or a type is not known, the probe runs above the values, which is correct too.
/// </para>
/// </remarks>
internal sealed class ParkedValues
{
    private readonly MethodBody body;
    private readonly Lazy<EvaluationStack> stack;
    private readonly Dictionary<(string? Type, int Position), VariableDefinition> sharedLocals = [];

    /// <summary>The locals in which each block's probe parks values, from the lowest value to the top one.</summary>
    private readonly Dictionary<Block, List<VariableDefinition>> localsAt = [];

    /// <summary>Adds to a method the locals that its probes need. Its code must not have been changed yet.</summary>
    public ParkedValues(MethodBlocks method, IEnumerable<Block> probed, bool mayBeTrimmed)
    {
        body = method.Method.Body;

        // Most methods have no block at which a value could be pending, and so never need this.
        stack = new(() => new EvaluationStack(method), isThreadSafe: false);
        foreach (var block in probed.Where(EvaluationStack.MayStartWithPendingValues))
        {
            var types = stack.Value.PendingTypesAt(block);
            var wouldMisleadTrimmer = mayBeTrimmed && types.Any(IsFollowedByTrimmer);
            if (types.Count > 0 && !wouldMisleadTrimmer)
            {
                localsAt[block] = [.. types.Select(SharedLocal)];
            }
        }
    }

    /// <summary>A block's probe, with the code that parks the values before it and brings them back after it.</summary>
    public Instruction[] Around(Block block, Instruction[] probe)
    {
        if (!localsAt.TryGetValue(block, out var locals))
        {
            return probe;
        }

        var topFirst = Enumerable.Reverse(locals);
        return [.. topFirst.Select(Emit.StoreLocal), .. probe, .. locals.Select(Emit.LoadLocal)];
    }

    /// <summary>
    /// Adds the code that clears the locals, where the stack is next empty on each way onwards. The statement is over
    /// there. A local for a number keeps nothing alive, and so is left as it is.
    /// </summary>
    public void AddReleases(BodyEditor editor)
    {
        foreach (var local in sharedLocals.Values.Where(local => !local.VariableType.IsPrimitive))
        {
            var parkings = localsAt.Where(entry => entry.Value.Contains(local)).Select(entry => entry.Key.Code[0]);

            // An exception abandons the statement, and so leads onwards too.
            var handlers = body.ExceptionHandlers.Select(handler => handler.HandlerStart);
            foreach (var place in NextWithEmptyStack(parkings.Concat(handlers)))
            {
                editor.AddBefore(place, Emit.ClearLocal(local));
            }
        }
    }

    /// <summary>
    /// A trimmer works out which type or name reaches a call that uses reflection. It takes a local to hold any of the
    /// values ever stored there, so a shared one would make it warn of code that is sound.
    /// </summary>
    private static bool IsFollowedByTrimmer(TypeReference type) =>
        type.GetElementType() is { Namespace: "System.Reflection" } or { FullName: "System.Type" or "System.String" };

    /// <summary>
    /// The local for a type and a position among one probe's parked values, where 0 is the lowest. The position keeps
    /// apart two values of one type that are parked at once.
    /// </summary>
    private VariableDefinition SharedLocal(TypeReference type, int position)
    {
        // Two types never share a null identity here. HoldingTypes leaves such a type unknown, so it is not parked.
        var key = (DeclaredTypes.Identity(type), position);
        if (!sharedLocals.TryGetValue(key, out var local))
        {
            local = new VariableDefinition(type);
            body.Variables.Add(local);
            sharedLocals[key] = local;
        }

        return local;
    }

    /// <summary>The first instruction on each path from the starts before which the stack is empty.</summary>
    private List<Instruction> NextWithEmptyStack(IEnumerable<Instruction> starts)
    {
        var found = new List<Instruction>();
        var visited = new HashSet<Instruction>();
        var pending = new Stack<Instruction>(starts);
        while (pending.Count > 0)
        {
            var instruction = pending.Pop();
            var isNew = visited.Add(instruction);

            // A return frees every local anyway.
            if (!isNew || instruction.Code == Code.Ret)
            {
                continue;
            }

            if (stack.Value.IsEmptyBefore(instruction))
            {
                found.Add(instruction);
                continue;
            }

            foreach (var target in instruction.Targets)
            {
                pending.Push(target);
            }

            if (instruction.FallsThrough && instruction.Next is not null)
            {
                pending.Push(instruction.Next);
            }
        }

        return found;
    }
}
