using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Recognises a call whose result is enumerated once and then forgotten, as by <c>foreach (var x in Items())</c>:
/// <code>
/// call Items; callvirt IEnumerable::GetEnumerator; stloc e; ... ldloc e; callvirt MoveNext
/// </code>
/// </summary>
/// <remarks>
/// An iterator's body runs again at each enumeration of its sequence. A match lets analysis take one run for each call,
/// so it must be certain. Without one, the sequence is taken to be kept and enumerated again, which can only raise a
/// bound.
/// <para>
/// The compiler uses one object as both the sequence and its first enumerator, so code that has the enumerator could
/// cast it back and start again. The enumerator must therefore go only to a variable, and from there only to a test for
/// null or to the calls that a <c>foreach</c> makes.
/// </para>
/// </remarks>
internal static class Enumerations
{
    /// <summary>
    /// Whether the code that follows a call enumerates its result once, and lets nothing else have it.
    /// </summary>
    public static bool FollowsOnce(Instruction call, MethodDefinition method)
    {
        var start = StartOfEnumeration(call.Next);
        if (start is null)
        {
            return false;
        }

        var store = start.Next;
        var loads = LoadsOfVariable(store, method);
        return loads is not null && loads.All(load => OnlyEnumerates(load, method));
    }

    /// <summary>
    /// The call that gets an enumerator for the value on top of the stack, or null unless the code starts with one.
    /// </summary>
    private static Instruction? StartOfEnumeration(Instruction? first)
    {
        if (CallsCollectionMethod(first, "GetEnumerator"))
        {
            return first;
        }

        // An 'await foreach' first loads a default cancellation token: 'ldloca; initobj; ldloc; callvirt'.
        var second = first?.Next;
        var fourth = second?.Next?.Next;
        var loadsToken = first?.AddressedLocal is not null && second?.Code == Code.Initobj;
        return loadsToken && CallsCollectionMethod(fourth, "GetAsyncEnumerator") ? fourth : null;
    }

    private static bool CallsCollectionMethod(Instruction? instruction, string name)
    {
        var callee = instruction?.Callee;
        return callee?.Name == name
            && callee.HasThis
            && callee.DeclaringType.Namespace is "System.Collections" or "System.Collections.Generic";
    }

    /// <summary>
    /// The instructions that load, or take the address of, the variable which an instruction stores to. It is null
    /// unless that is a local or a field of the method's own state machine, since other code could read any other
    /// place.
    /// </summary>
    private static IEnumerable<Instruction>? LoadsOfVariable(Instruction? store, MethodDefinition method)
    {
        var code = method.Body.Instructions;
        var local = store?.StoredLocal;
        if (local is not null)
        {
            return code.Where(instruction => instruction.LoadedLocal == local || instruction.AddressedLocal == local);
        }

        // A state machine keeps its variables in private fields, which only its MoveNext gives to the user's code.
        var field = store?.StoredField?.Resolve();
        if (field?.DeclaringType != method.DeclaringType || !GeneratedCode.IsStateMachine(method.DeclaringType))
        {
            return null;
        }

        return code.Where(instruction =>
            instruction.Code is Code.Ldfld or Code.Ldflda && ((FieldReference)instruction.Operand).Name == field.Name
        );
    }

    /// <summary>
    /// Whether the loaded enumerator is only dropped, compared, or called as a <c>foreach</c> calls it.
    /// </summary>
    private static bool OnlyEnumerates(Instruction load, MethodDefinition method) =>
        ValueUses.Of(load, method).TrueForAll(use => use.IsOnlyLookedAt || IsPartOfForeach(use));

    private static bool IsPartOfForeach(ValueUse use) =>
        use.IsReceiver
        && use.User.Callee!.Name is "MoveNext" or "MoveNextAsync" or "get_Current" or "Dispose" or "DisposeAsync";
}
