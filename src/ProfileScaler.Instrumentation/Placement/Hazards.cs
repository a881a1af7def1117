using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Placement;

/// <summary>
/// Finds whether a block has a hazard, which is an instruction that may throw. A block with none is sure to run to its
/// end once it is entered, provided that each of its callees is one of the <see cref="QuietMethods"/>.
/// </summary>
/// <remarks>
/// An instruction is taken to be a hazard unless a rule here shows that it is not. A hazard reported needlessly costs
/// only an increment at run time, whereas one that is missed could credit code that never ran. Failures of the runtime
/// itself, such as a stack overflow, are not considered. The technique is the project's own.
/// <para>
/// A block with no hazard can lend its count to the next, which then needs no probe. A safe target, below, is a value
/// that is known not to be null: <c>this</c>, a struct, or the address of a variable or of a safe target's field. The
/// casts to definitions cannot fail. <c>Operations.Of</c> gives <c>Operation.Unknown</c> for a field access or call
/// whose operand is not a definition, and that is a hazard.
/// </para>
/// </remarks>
/// <param name="method">The method whose blocks are examined. Its <c>this</c> is assumed not to be null.</param>
internal sealed class Hazards(MethodDefinition method)
{
    private readonly BlockStack stack = new(method);

    /// <summary>Whether a block may throw even if all its callees are quiet.</summary>
    public bool AnyIn(Block block)
    {
        stack.Clear();
        foreach (var instruction in block.Code)
        {
            var operation = Operations.Of(instruction);
            if (!CannotThrow(instruction, operation))
            {
                return true;
            }

            stack.Apply(instruction, operation);
        }

        return false;
    }

    /// <summary>The methods that must be quiet for some code with no hazard to be sure not to throw.</summary>
    public static MethodDefinition[] CalleesIn(IEnumerable<Instruction> code) =>
        [.. code.Where(instruction => instruction.IsCall).Select(call => (MethodDefinition)call.Operand)];

    public static bool HasStaticConstructor(TypeDefinition type) =>
        type.Methods.Any(member => member.IsConstructor && member.IsStatic);

    private bool CannotThrow(Instruction instruction, Operation operation)
    {
        switch (operation)
        {
            case Operation.Control:
            case Operation.LoadConstant:
            case Operation.LoadArgument:
            case Operation.LoadLocal:
            case Operation.LoadVariableAddress:
            case Operation.Duplicate:
            case Operation.Consume:
            case Operation.Unary:
            case Operation.Binary:
                return true;

            // These throw only if the object or address on top of the stack is null.
            case Operation.LoadField:
            case Operation.LoadFieldAddress:
            case Operation.LoadFromAddress:
            case Operation.ClearAtAddress:
                return stack.IsSafeTarget(valuesAbove: 0);

            // The value to be stored lies above the object or address.
            case Operation.StoreInTarget:
                return stack.IsSafeTarget(valuesAbove: 1);

            // Reading a static field can run its type's static constructor, which might throw.
            case Operation.LoadStaticField:
                var field = (FieldDefinition)instruction.Operand;
                return !HasStaticConstructor(field.DeclaringType);

            case Operation.Division:
                return HasSafeDivisor(instruction);

            case Operation.Call:
                return IsSafeCall(instruction);

            default:
                return false;
        }
    }

    private bool IsSafeCall(Instruction call)
    {
        var callee = (MethodDefinition)call.Operand;

        // A virtual call may run an override, of which nothing is known.
        if (call.Code == Code.Callvirt && callee.IsVirtual)
        {
            return false;
        }

        // The receiver, which is the object that the method is called on, lies beneath the arguments.
        var takesReceiver = callee.HasThis && call.Code != Code.Newobj;
        return !takesReceiver || stack.IsSafeTarget(valuesAbove: callee.Parameters.Count);
    }

    // An integer division throws only for a divisor of 0, or for the least integer divided by -1, so a positive
    // constant is safe. A floating-point division never throws.
    private bool HasSafeDivisor(Instruction division)
    {
        // Unless this block pushed both operands, a jump from elsewhere could bring another divisor.
        if (stack.Count < 2)
        {
            return false;
        }

        // A small 64-bit constant is loaded as 32 bits and then widened.
        var divisor = division.Previous;
        if (divisor.Code == Code.Conv_I8)
        {
            divisor = divisor.Previous;
        }

        var isPositiveInt = divisor.IntConstant > 0;
        var isPositiveLong = divisor.Operand is long and > 0;
        var isDouble = divisor.Operand is double;
        return isPositiveInt || isPositiveLong || isDouble;
    }
}
