using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Placement;

/// <summary>Finds how much of a block is sure to run once it is entered. Whatever is not listed here is taken as able to throw.</summary>
/// <param name="method">The block's method. Its <c>this</c> is taken not to be null.</param>
/// <param name="quiet">The methods known not to throw.</param>
internal sealed class Hazards(MethodDefinition method, IReadOnlySet<MethodDefinition> quiet)
{
    // For each value pushed in this block: whether a field can be read through it. That is 'this', the address of a local, or a struct itself.
    private readonly Stack<bool> stack = new();
    private readonly bool keepsThis =
        method.HasThis
        && !method.Body.Instructions.Any(instruction =>
            instruction.Code is not Code.Ldarg && instruction.Operand == method.Body.ThisParameter
        );

    /// <summary>The number of instructions before the first that may throw.</summary>
    public int SafeLength(Block block)
    {
        stack.Clear();
        return block.Code.TakeWhile(IsSafe).Count();
    }

    public static bool HasStaticConstructor(TypeDefinition type) =>
        type.Methods.Any(other => other is { IsConstructor: true, IsStatic: true });

    private static bool IsStruct(TypeReference type) => type is { IsValueType: true, IsPrimitive: false };

    private bool IsSafe(Instruction instruction) =>
        instruction switch
        {
            { Code: Code.Nop or Code.Ret } or { Targets.Length: > 0, IsLeave: false } => true,
            { Code: Code.Ldarg_0 } when method.HasThis => Leaves(0, keepsThis),
            { Code: >= Code.Ldarg_0 and <= Code.Ldarg_3 } => Leaves(
                0,
                IsStruct(method.Parameters[instruction.Code - Code.Ldarg_0 - (method.HasThis ? 1 : 0)].ParameterType)
            ),
            { Code: Code.Ldarg_S, Operand: ParameterDefinition parameter } => Leaves(
                0,
                parameter.Index >= 0 && IsStruct(parameter.ParameterType)
            ),
            { LoadedLocal: { } local } => Leaves(0, IsStruct(method.Body.Variables[local].VariableType)),
            { Code: Code.Ldarga_S or Code.Ldloca_S } => Leaves(0, true),
            { Code: >= Code.Ldnull and <= Code.Ldc_R8 } => Leaves(0, false),
            { Code: Code.Dup } => Leaves(0, stack.TryPeek(out var top) && top),
            { Code: Code.Pop or Code.Starg_S } or { StoredLocal: not null } => Drop(1),
            { Code: Code.Ldfld, Operand: FieldDefinition { IsStatic: false } field } => Dereference()
                && Leaves(0, IsStruct(field.FieldType)),
            { Code: Code.Ldflda, Operand: FieldDefinition { IsStatic: false } } => Dereference() && Leaves(0, true),
            { Code: Code.Ldobj, Operand: TypeReference type } => Dereference() && Leaves(0, IsStruct(type)),
            { Code: Code.Stfld, Operand: FieldDefinition { IsStatic: false } } or { Code: Code.Stobj } => Drop(1)
                && Dereference(),
            { Code: Code.Initobj } => Dereference(),
            { Code: Code.Ldsfld, Operand: FieldDefinition field } => !HasStaticConstructor(field.DeclaringType)
                && Leaves(0, IsStruct(field.FieldType)),
            { Code: Code.Call or Code.Newobj or Code.Callvirt, Operand: MethodDefinition callee } => quiet.Contains(
                callee
            ) && Call(callee, instruction.Code),
            { Code: >= Code.Div and <= Code.Rem_Un } => HasPositiveDivisor(instruction) && Leaves(2, false),
            { Code: (>= Code.Add and <= Code.Shr_Un) or (>= Code.Ceq and <= Code.Clt_Un) } => Leaves(2, false),
            { Code: (>= Code.Neg and <= Code.Conv_U8) or Code.Conv_R_Un or Code.Conv_U2 or Code.Conv_U1 } => Leaves(
                1,
                false
            ),
            _ => false,
        };

    private bool Call(MethodDefinition callee, Code code) =>
        !(code == Code.Callvirt && callee.IsVirtual)
        && Drop(callee.Parameters.Count)
        && (
            code == Code.Newobj
                ? Leaves(0, true)
                : (!callee.HasThis || Dereference())
                    && (
                        callee.ReturnType.GetElementType().MetadataType == MetadataType.Void
                            && !callee.ReturnType.IsPointer
                        || Leaves(0, IsStruct(callee.ReturnType))
                    )
        );

    // Only 0, and −1 with the least integer, make a division throw. Both operands must come from this block, or another path could bring the divisor.
    private bool HasPositiveDivisor(Instruction division) =>
        stack.Count >= 2
        && (division.Previous.Code == Code.Conv_I8 ? division.Previous.Previous : division.Previous)
            is { IntConstant: > 0 }
                or { Operand: long and > 0 or double };

    private bool Dereference() => stack.TryPop(out var isSafe) && isSafe;

    private bool Drop(int values)
    {
        for (; values > 0 && stack.TryPop(out _); values--) { }

        return true;
    }

    private bool Leaves(int operands, bool isSafe)
    {
        Drop(operands);
        stack.Push(isSafe);
        return true;
    }
}
