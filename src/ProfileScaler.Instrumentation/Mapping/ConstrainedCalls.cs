using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Recognises a virtual call on a struct or enum, such as <c>colour.ToString()</c>:
/// <code>
/// constrained. Colour
/// callvirt Object::ToString
/// </code>
/// Nothing derives from such a type, so the call can reach no other type's override.
/// </summary>
/// <remarks>
/// Analysis then keeps only the targets that this type itself declares, which lowers a bound. So wherever another
/// type's method might run, the answer is null, and the call is taken to reach every override. What a struct inherits
/// from <c>Object</c>, <c>ValueType</c> or <c>Enum</c> is part of .NET, and has no counts to lose. It may call the
/// overrides of the struct's fields, but analysis takes any override of a method of .NET to be callable from outside.
/// </remarks>
internal static class ConstrainedCalls
{
    /// <summary>
    /// The full name of the struct or enum that a virtual call is made on. It is null if the call does not have the
    /// pattern, or might run an interface's default body.
    /// </summary>
    public static string? ReceiverOf(Instruction call)
    {
        if (call.Previous is not { Code: Code.Constrained, Operand: TypeReference constraint })
        {
            return null;
        }

        // A type parameter may stand for a class, and an array would resolve to the type of its elements.
        var type = constraint is GenericParameter or ArrayType ? null : constraint.Resolve();
        if (type is null || !type.IsValueType)
        {
            return null;
        }

        var slot = call.Callee!;
        // A slot that is not Object's is an interface's, and a struct may leave that to the interface's default body.
        var mayRunDefault = slot.DeclaringType.FullName != "System.Object" && MayInheritDefault(type, slot.Name);
        return mayRunDefault ? null : type.FullName;
    }

    /// <summary>
    /// Whether an interface of a type has a body for a method, or cannot be found and so might have one.
    /// </summary>
    private static bool MayInheritDefault(TypeDefinition type, string methodName)
    {
        // One interface can give a body to another's method, under a name such as 'IShape.Area'.
        bool IsDefault(MethodDefinition method) =>
            method.HasBody && method.Name.EndsWith(methodName, StringComparison.Ordinal);

        var interfaces = type.Interfaces.Select(entry => entry.InterfaceType.Resolve());
        return interfaces.Any(declared => declared is null || declared.Methods.Any(IsDefault));
    }
}
