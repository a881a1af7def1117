using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Placement;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Finds the call that a block makes whenever it is entered: its first, if nothing before it can throw, and its
/// receiver, the object that it is called on, cannot be null. Any instruction that is not listed here is taken to be
/// able to throw.
/// </summary>
/// <remarks>
/// Analysis uses this to show that each trip of a loop makes a demand, even a trip that ends in a caught exception, and
/// so to limit the loop by the number of demands. A call that is wrongly called certain could make that limit too low,
/// whereas one that is missed can only lose the limit. A method's <c>this</c> is assumed not to be null.
/// </remarks>
internal static class CertainCalls
{
    /// <summary>The call, or null if the block has no such call.</summary>
    public static Instruction? In(Block block, MethodDefinition method)
    {
        // Calls are not listed as unable to throw, so this is the first call unless another hazard comes before it.
        var first = block.Code.FirstOrDefault(instruction => !CannotThrow(instruction, block, method));
        if (first?.Code == Code.Call)
        {
            // A plain 'call' does not test its receiver, so the callee is entered even if that is null.
            return MayFailToInitialize(first.Callee!, method) ? null : first;
        }

        if (first?.Code != Code.Callvirt)
        {
            return null;
        }

        // A callvirt throws if its receiver, operand 0, is null. So find the load in this block whose value ends up
        // there. A receiver that comes from anything but a variable might be null.
        var asReceiver = new ValueUse(first, Operand: 0);
        var loads = block.Code.TakeWhile(instruction => instruction != first).Where(LoadsVariable);
        var receiver = loads.FirstOrDefault(load => ValueUses.Of(load, method).Contains(asReceiver));
        return receiver is not null && IsNeverNull(receiver, method) ? first : null;
    }

    /// <summary>Whether the call first runs a static constructor, which could throw on every try.</summary>
    private static bool MayFailToInitialize(MethodReference callee, MethodDefinition caller)
    {
        // A class is initialised before it has an instance, and before any method of its own runs.
        var isOnInstanceOfClass = callee.HasThis && !callee.DeclaringType.IsValueType;
        if (isOnInstanceOfClass || callee.DeclaringType == caller.DeclaringType)
        {
            return false;
        }

        // A type that cannot be found might have a static constructor. One that is marked beforefieldinit runs it on
        // the use of a static field, and not on a call.
        var type = callee.DeclaringType.Resolve();
        return type is null || (!type.IsBeforeFieldInit && Hazards.HasStaticConstructor(type));
    }

    private static bool CannotThrow(Instruction instruction, Block block, MethodDefinition method)
    {
        // Only 'ldarg.0; ldfld' is safe, and only within one block, since a jump could bring another object.
        if (instruction.Code is Code.Ldfld or Code.Ldflda)
        {
            return instruction != block.Code[0] && LoadsThis(instruction.Previous, method);
        }

        return LoadsVariable(instruction)
            || instruction.StoredLocal is not null
            || instruction.AddressedLocal is not null
            || instruction.IntConstant is not null
            || instruction.Code is Code.Nop or Code.Dup or Code.Pop or Code.Ldnull or Code.Ldstr
            || instruction.Code is Code.Ldc_I8 or Code.Ldc_R4 or Code.Ldc_R8 or Code.Conv_I8 or Code.Conv_R8
            || instruction.Code is Code.Add or Code.Sub or Code.Mul or Code.Ceq or Code.Clt or Code.Cgt;
    }

    private static bool LoadsVariable(Instruction instruction) =>
        instruction.LoadsArgument || instruction.LoadedLocal is not null;

    private static bool LoadsThis(Instruction instruction, MethodDefinition method) =>
        method.HasThis && instruction.Code == Code.Ldarg_0;

    /// <summary>Whether a load is of <c>this</c>, or of a local that is given a new object and nothing else.</summary>
    private static bool IsNeverNull(Instruction load, MethodDefinition method)
    {
        var local = load.LoadedLocal;
        if (local is null)
        {
            return LoadsThis(load, method);
        }

        // The pattern is 'newobj; stloc local'. It must come before the load and the method's first branch, so that no
        // path passes it by, and before any try, whose handler could carry on after the constructor has thrown.
        var code = method.Body.Instructions;
        var start = code.TakeWhile(instruction => instruction.Targets.Length == 0 && instruction != load);
        var store = start.FirstOrDefault(instruction => instruction.StoredLocal == local);
        if (store?.Previous?.Code != Code.Newobj || FollowsStartOfTry(store, method))
        {
            return false;
        }

        // Code that has the local's address could write null to it.
        var writes = code.Where(instruction => instruction.StoredLocal == local || instruction.AddressedLocal == local);
        return writes.Count() == 1;
    }

    private static bool FollowsStartOfTry(Instruction store, MethodDefinition method) =>
        method.Body.ExceptionHandlers.Any(clause => clause.TryStart.Offset <= store.Offset);
}
