using Mono.Cecil;
using Mono.Cecil.Cil;
using Validation.Libraries.Measures;

namespace Validation.Libraries.Faults;

/// <summary>A fault, as the code that runs in place of one instruction.</summary>
internal sealed record Mutation(FaultKind Kind, Instruction[] Code);

/// <summary>The faults that an instruction can have. Its method's short forms must have been expanded.</summary>
internal static class Mutations
{
    private static readonly (OpCode Strict, OpCode OrEqual)[] Boundaries =
    [
        (OpCodes.Blt, OpCodes.Ble),
        (OpCodes.Bgt, OpCodes.Bge),
        (OpCodes.Blt_Un, OpCodes.Ble_Un),
        (OpCodes.Bgt_Un, OpCodes.Bge_Un),
    ];

    private static readonly string[] UncheckedTypes = ["Unsafe", "MemoryMarshal", "<PrivateImplementationDetails>"];

    // Markdig casts its nodes without a check, on the word of these flags.
    private static readonly string[] TypeFlags =
    [
        "_lineBits",
        "SetTypeKind",
        "set_IsLeafBlock",
        "set_IsParagraphBlock",
    ];

    /// <summary>Whether a fault in the method could write outside its memory, and so end the experiment.</summary>
    public static bool IsUnsafe(MethodBody body) =>
        body.Variables.Any(variable => variable.VariableType.IsPointer || variable.IsPinned)
        || body.Method.Parameters.Any(parameter => parameter.ParameterType.IsPointer)
        || body.Instructions.Any(each =>
            each.OpCode == OpCodes.Localloc || IsUncheckedCall(each) || UsesTypeFlag(each)
        );

    /// <param name="original">The instruction.</param>
    /// <param name="next">Where to go on from.</param>
    public static IEnumerable<Mutation> Of(Instruction original, Instruction next)
    {
        OpCode opCode = original.OpCode;
        if (original.Previous?.OpCode.OpCodeType == OpCodeType.Prefix)
        {
            // Nothing may come between a prefix and its instruction.
            yield break;
        }

        if (opCode == OpCodes.Ldc_I4)
        {
            yield return new(FaultKind.Constant, [Instruction.Create(opCode, (int)original.Operand ^ 1)]);
        }

        if (opCode.FlowControl == FlowControl.Cond_Branch && original.Operand is Instruction target)
        {
            yield return new(
                FaultKind.Negation,
                [Instruction.Create(opCode, next), Instruction.Create(OpCodes.Br, target)]
            );
            foreach ((OpCode strict, OpCode orEqual) in Boundaries)
            {
                if (opCode == strict || opCode == orEqual)
                {
                    OpCode other = opCode == strict ? orEqual : strict;
                    yield return new(FaultKind.Boundary, [Instruction.Create(other, target)]);
                }
            }
        }

        if (OperandsOfStatement(original) is int operands)
        {
            yield return new(
                FaultKind.DroppedStatement,
                [.. Enumerable.Range(0, operands).Select(_ => Instruction.Create(OpCodes.Pop))]
            );
        }
    }

    /// <summary>
    /// How many values a store to a field, or a call without a result, takes. It is null for all else.
    /// </summary>
    private static int? OperandsOfStatement(Instruction instruction) =>
        (instruction.OpCode.Code, instruction.Operand) switch
        {
            (Code.Stfld, _) => 2,
            (Code.Call or Code.Callvirt, MethodReference callee)
                when callee.ReturnType.MetadataType == MetadataType.Void && callee.Name != ".ctor" => callee
                .Parameters
                .Count + (callee.HasThis ? 1 : 0),
            _ => null,
        };

    private static bool UsesTypeFlag(Instruction instruction) =>
        instruction.Operand is MemberReference member && TypeFlags.Contains(member.Name);

    private static bool IsUncheckedCall(Instruction instruction) =>
        instruction.Operand is MethodReference callee
        && (
            UncheckedTypes.Contains(callee.DeclaringType.Name)
            || callee.Parameters.Any(parameter => parameter.ParameterType.IsPointer)
        );
}
