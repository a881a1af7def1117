using System.Diagnostics;
using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Placement;

/// <summary>
/// Follows the IL evaluation stack through one block, and knows of each value only whether it is a safe target.
/// A safe target is a value whose fields can be used with no risk of a null reference: <c>this</c>, a struct, or the
/// address of a local, an argument or a field of another safe target.
/// </summary>
/// <remarks>
/// Values pushed before the block are not known, and are never safe targets. The method's <c>this</c> is assumed not
/// to be null on entry.
/// </remarks>
internal sealed class BlockStack(MethodDefinition method)
{
    // There is one entry for each value pushed in this block, with the top of the stack last.
    private readonly List<bool> safeTargets = [];
    private bool? mayReassignThis;

    /// <summary>The number of values on the stack that this block pushed.</summary>
    public int Count => safeTargets.Count;

    /// <summary>Whether the value that has a given number of others above it is a safe target.</summary>
    public bool IsSafeTarget(int valuesAbove)
    {
        var index = Count - 1 - valuesAbove;
        return index >= 0 && safeTargets[index];
    }

    /// <summary>Forgets every value, ready for another block.</summary>
    public void Clear() => safeTargets.Clear();

    /// <summary>Changes the stack as an instruction does when it completes without throwing.</summary>
    public void Apply(Instruction instruction, Operation operation)
    {
        switch (operation)
        {
            case Operation.Control:
                // A nop changes nothing. A branch or return ends the block, so its effect is never looked at.
                break;
            case Operation.LoadConstant:
                Push(isSafeTarget: false);
                break;
            case Operation.LoadArgument:
                Push(LoadsSafeArgument(instruction));
                break;
            case Operation.LoadLocal:
                var local = method.Body.Variables[instruction.LoadedLocal!.Value];
                PushValueOf(local.VariableType);
                break;
            case Operation.LoadVariableAddress:
                Push(isSafeTarget: true);
                break;
            case Operation.Duplicate:
                Push(IsSafeTarget(valuesAbove: 0));
                break;
            case Operation.Consume or Operation.ClearAtAddress:
                Pop(1);
                break;
            case Operation.Unary:
                Pop(1);
                Push(isSafeTarget: false);
                break;
            case Operation.Binary or Operation.Division:
                Pop(2);
                Push(isSafeTarget: false);
                break;
            case Operation.LoadField:
                Pop(1);
                PushValueOf(((FieldDefinition)instruction.Operand).FieldType);
                break;
            case Operation.LoadFieldAddress:
                // The instruction has not thrown, so its target was not null, and nor is the address of its field.
                Pop(1);
                Push(isSafeTarget: true);
                break;
            case Operation.LoadFromAddress:
                Pop(1);
                PushValueOf((TypeReference)instruction.Operand);
                break;
            case Operation.StoreInTarget:
                Pop(2);
                break;
            case Operation.LoadStaticField:
                PushValueOf(((FieldDefinition)instruction.Operand).FieldType);
                break;
            case Operation.Call:
                ApplyCall(instruction);
                break;
            default:
                throw new UnreachableException();
        }
    }

    private void ApplyCall(Instruction call)
    {
        var callee = (MethodDefinition)call.Operand;
        Pop(callee.Parameters.Count);
        if (call.Code == Code.Newobj)
        {
            // What 'new' gives is never null.
            Push(isSafeTarget: true);
            return;
        }

        if (callee.HasThis)
        {
            Pop(1);
        }

        if (!StackEffects.IsVoid(callee.ReturnType))
        {
            PushValueOf(callee.ReturnType);
        }
    }

    private bool LoadsSafeArgument(Instruction load)
    {
        if (load.Code == Code.Ldarg_0 && method.HasThis)
        {
            mayReassignThis ??= MayReassignThis(method.Body);
            return !mayReassignThis.Value;
        }

        // When 'this' is loaded by ldarg.s, it is not trusted.
        var parameter = load.LoadedParameter(method);
        return parameter is not null && IsStruct(parameter.ParameterType);
    }

    private void Push(bool isSafeTarget) => safeTargets.Add(isSafeTarget);

    // When only its type is known, a value is a safe target only if it is a struct, which cannot be null.
    private void PushValueOf(TypeReference type) => Push(IsStruct(type));

    // An instruction may also take values that an earlier block pushed, and those have no entry to remove.
    private void Pop(int values)
    {
        var known = Math.Min(values, Count);
        safeTargets.RemoveRange(Count - known, known);
    }

    // IL can store to 'this' or take its address. Any instruction that names it, except ldarg, is taken to do so.
    private static bool MayReassignThis(MethodBody body) =>
        body.Instructions.Any(instruction =>
            instruction.Operand is ParameterDefinition parameter
            && parameter == body.ThisParameter
            && instruction.Code != Code.Ldarg
        );

    private static bool IsStruct(TypeReference type) => type.IsValueType && !type.IsPrimitive;
}
