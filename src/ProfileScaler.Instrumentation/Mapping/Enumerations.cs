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
/// An iterator's enumerator is the sequence itself, and a cast gives the sequence back. So the enumerator must go only
/// to a variable, and from there only to calls of the enumerator's own methods.
/// </remarks>
internal static class Enumerations
{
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
    /// The call that gets an enumerator for the value on top of the stack, if the code starts with one.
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

    /// <summary>All that reads the variable which an instruction stores to. It is null for any other store.</summary>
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

    private static bool OnlyEnumerates(Instruction load, MethodDefinition method) =>
        ValueUses.Of(load, method).TrueForAll(use => use.IsOnlyLookedAt || IsPartOfForeach(use));

    private static bool IsPartOfForeach(ValueUse use) =>
        use.IsReceiver
        && use.User.Callee!.Name is "MoveNext" or "MoveNextAsync" or "get_Current" or "Dispose" or "DisposeAsync";
}
