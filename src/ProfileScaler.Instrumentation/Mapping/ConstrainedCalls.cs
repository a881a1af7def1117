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
internal static class ConstrainedCalls
{
    /// <summary>The full name of the type, or null if the call might run a method that another type declares.</summary>
    public static string? ReceiverOf(Instruction call)
    {
        if (call.Previous is not { Code: Code.Constrained, Operand: TypeReference constraint })
        {
            return null;
        }

        var type = constraint is GenericParameter or ArrayType ? null : constraint.Resolve();
        if (type is null || !type.IsValueType)
        {
            return null;
        }

        var slot = call.Callee!;
        var mayRunDefault = slot.DeclaringType.FullName != "System.Object" && MayInheritDefault(type, slot.Name);
        return mayRunDefault ? null : type.FullName;
    }

    /// <summary>Whether an interface of a type has a body for a method, or might have one.</summary>
    private static bool MayInheritDefault(TypeDefinition type, string methodName)
    {
        // An interface's explicit implementation has the name of the method after that of its interface.
        bool IsDefault(MethodDefinition method) =>
            method.HasBody && method.Name.EndsWith(methodName, StringComparison.Ordinal);

        var interfaces = type.Interfaces.Select(entry => entry.InterfaceType.Resolve());
        return interfaces.Any(declared => declared is null || declared.Methods.Any(IsDefault));
    }
}
