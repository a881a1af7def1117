using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Placement;

/// <summary>What any IL instruction takes from the evaluation stack and puts on it (ECMA-335, partition III).</summary>
internal static class StackEffects
{
    /// <summary>How many values an instruction takes. One that empties the stack gives the largest integer.</summary>
    public static int Pops(Instruction instruction, MethodDefinition method)
    {
        if (instruction.IsCall)
        {
            return ValuesTakenByCall(instruction);
        }

        if (instruction.Code == Code.Ret)
        {
            return IsVoid(method.ReturnType) ? 0 : 1;
        }

        return instruction.OpCode.StackBehaviourPop switch
        {
            StackBehaviour.Pop0 => 0,
            StackBehaviour.Pop1 or StackBehaviour.Popi or StackBehaviour.Popref => 1,
            StackBehaviour.Pop1_pop1 or StackBehaviour.Popi_pop1 or StackBehaviour.Popi_popi => 2,
            StackBehaviour.Popi_popi8 or StackBehaviour.Popi_popr4 or StackBehaviour.Popi_popr8 => 2,
            StackBehaviour.Popref_pop1 or StackBehaviour.Popref_popi => 2,
            StackBehaviour.PopAll => int.MaxValue,

            // What is left stores into an array, or copies or fills a block of memory.
            _ => 3,
        };
    }

    /// <summary>Whether an instruction leaves a value. Only <c>dup</c> leaves more than one.</summary>
    public static bool Pushes(Instruction instruction)
    {
        if (instruction.IsCall && instruction.Code != Code.Newobj)
        {
            return !IsVoid(((IMethodSignature)instruction.Operand).ReturnType);
        }

        return instruction.OpCode.StackBehaviourPush != StackBehaviour.Push0;
    }

    /// <summary>Whether an instruction's result comes from a call, a field, an array, a cast or an address.</summary>
    public static bool CallsOrReadsMemory(Instruction instruction) =>
        instruction.IsCall || instruction.OpCode.OpCodeType == OpCodeType.Objmodel || ReadsAddress(instruction);

    /// <summary>A type without its modifiers, such as the one on an <c>init</c> accessor's <c>void</c>.</summary>
    public static TypeReference Unmodified(TypeReference type) =>
        type is IModifierType modified ? Unmodified(modified.ElementType) : type;

    public static bool IsVoid(TypeReference type) => Unmodified(type).MetadataType == MetadataType.Void;

    private static bool ReadsAddress(Instruction instruction) =>
        instruction.OpCode.Name.StartsWith("ldind.", StringComparison.Ordinal);

    private static int ValuesTakenByCall(Instruction call)
    {
        var signature = (IMethodSignature)call.Operand;

        // A constructor makes its own 'this', and an explicit 'this' is among the parameters already.
        var takesThis = signature.HasThis && !signature.ExplicitThis && call.Code != Code.Newobj;
        var takesFunctionPointer = call.Code == Code.Calli;
        return signature.Parameters.Count + (takesThis ? 1 : 0) + (takesFunctionPointer ? 1 : 0);
    }
}
