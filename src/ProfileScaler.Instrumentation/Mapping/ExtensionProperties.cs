using Mono.Cecil;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Finds the property that an accessor in a C# 14 extension block belongs to. The compiler turns
/// <code>static class Extras { extension(string text) { public int Size => text.Length; } }</code>
/// into a plain static method <c>Extras.get_Size(string text)</c>. The property, with its attributes, goes into a
/// nested class <c>&lt;G&gt;$…</c>. That has a nested class of its own, whose method <c>&lt;Extension&gt;$</c> takes
/// the receiver.
/// </summary>
internal static class ExtensionProperties
{
    private const string GroupPrefix = "<G>$";
    private const string ReceiverMethod = "<Extension>$";

    /// <summary>
    /// The property that a method implements, or null if there is none or it could be one of several.
    /// </summary>
    public static PropertyDefinition? ImplementedBy(MethodDefinition method)
    {
        if (!method.IsStatic || !method.DeclaringType.HasNestedTypes)
        {
            return null;
        }

        var groups = method.DeclaringType.NestedTypes.Where(type =>
            type.Name.StartsWith(GroupPrefix, StringComparison.Ordinal)
        );
        var matches = groups
            .SelectMany(group => group.Properties)
            .Where(property => Implements(method, property.GetMethod) || Implements(method, property.SetMethod))
            .ToList();
        return matches.Count == 1 ? matches[0] : null;
    }

    private static bool Implements(MethodDefinition method, MethodDefinition? accessor)
    {
        if (accessor is null || accessor.Name != method.Name)
        {
            return false;
        }

        // The implementation takes the block's type parameters as its own.
        if (method.GenericParameters.Count != accessor.DeclaringType.GenericParameters.Count)
        {
            return false;
        }

        if (accessor.IsStatic)
        {
            return method.Parameters.Count == accessor.Parameters.Count;
        }

        // The implementation of an instance accessor takes the receiver first.
        return method.Parameters.Count == accessor.Parameters.Count + 1
            && ReceiverTypes(accessor.DeclaringType).Contains(TypeOfFirstParameter(method));
    }

    private static IEnumerable<string> ReceiverTypes(TypeDefinition group) =>
        group
            .NestedTypes.SelectMany(marker => marker.Methods)
            .Where(method => method.Name == ReceiverMethod && method.HasParameters)
            .Select(TypeOfFirstParameter);

    // A signature has !0 for the first type parameter of the block's class, and !!0 for that of the implementation.
    private static string TypeOfFirstParameter(MethodDefinition method) =>
        Signatures.Of(method.Parameters[0].ParameterType).Replace("!!", "!", StringComparison.Ordinal);
}
