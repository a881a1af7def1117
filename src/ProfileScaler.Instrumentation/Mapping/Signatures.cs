using Mono.Cecil;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Names for types and methods. A signature is what links a call to its target in the map. Source names and short
/// names are for people to read and type.
/// </summary>
internal static class Signatures
{
    private const string FunctionPointer = "method*";

    /// <summary>
    /// A method's signature, such as <c>Shop.Cart::Add`1(!!0,System.Int32):System.Void</c>. It leaves out the generic
    /// arguments of a call, so it is the same for a definition and for every reference to it, from any assembly.
    /// </summary>
    /// <remarks>
    /// A reference with <c>__arglist</c> lists its extra arguments, so callers resolve a reference first. Overloads
    /// that differ only in a modifier or a function pointer's type share a signature, and a call may then reach any of
    /// them. The methods of an array take its element's name, so <c>CallFinder</c> leaves those out.
    /// </remarks>
    public static string Of(MethodReference method)
    {
        var declared = method.GetElementMethod();
        var type = declared.DeclaringType.GetElementType().FullName;
        var arity = declared.HasGenericParameters ? $"`{declared.GenericParameters.Count}" : "";
        return $"{type}::{declared.Name}{arity}({Parameters(declared)}):{Of(declared.ReturnType)}";
    }

    /// <summary>The parameter types as a signature has them, such as <c>Shop.Order,System.Int32</c>.</summary>
    public static string Parameters(MethodReference method) =>
        string.Join(',', method.Parameters.Select(parameter => Of(parameter.ParameterType)));

    /// <summary>The parameter types without their namespaces, such as <c>Order, List&lt;Int32&gt;</c>.</summary>
    public static string ShortParameters(MethodDefinition method) =>
        string.Join(", ", method.Parameters.Select(parameter => ShortName(parameter.ParameterType)));

    /// <summary>A type as a signature has it: in full, but without its assembly or any modifiers.</summary>
    public static string Of(TypeReference type) =>
        type switch
        {
            GenericParameter parameter => ByPosition(parameter),
            GenericInstanceType generic => WithArguments(generic),
            ArrayType array => Of(array.ElementType) + Brackets(array),
            ByReferenceType reference => Of(reference.ElementType) + "&",
            PointerType pointer => Of(pointer.ElementType) + "*",
            FunctionPointerType => FunctionPointer,
            TypeSpecification modified => Of(modified.ElementType),
            _ => type.FullName,
        };

    /// <summary>A method's name as the source has it: <c>Namespace.Type.Method</c>.</summary>
    public static string SourceName(MethodDefinition method)
    {
        // The compiler gives these names to top-level statements, and to the entry point that waits for an async Main.
        var name = method.Name is "<Main>$" or "<Main>" ? "Main" : method.Name;
        return $"{SourceName(method.DeclaringType.FullName)}.{name}";
    }

    /// <summary>A type's name as the source has it, so that <c>Outer`1/Inner</c> gives <c>Outer.Inner</c>.</summary>
    public static string SourceName(string metadataName) => CompilerNames.TypeInSource(metadataName);

    // A reference does not know the names of generic parameters. As in IL, !0 is a type's first and !!0 a method's.
    private static string ByPosition(GenericParameter parameter)
    {
        var prefix = parameter.Type == GenericParameterType.Method ? "!!" : "!";
        return prefix + parameter.Position;
    }

    private static string WithArguments(GenericInstanceType generic)
    {
        var arguments = string.Join(',', generic.GenericArguments.Select(Of));
        return $"{generic.ElementType.FullName}<{arguments}>";
    }

    private static string ShortName(TypeReference type) =>
        type switch
        {
            GenericInstanceType generic => ShortNameWithArguments(generic),
            ArrayType array => ShortName(array.ElementType) + Brackets(array),
            ByReferenceType reference => ShortName(reference.ElementType) + "&",
            PointerType pointer => ShortName(pointer.ElementType) + "*",
            FunctionPointerType => FunctionPointer,
            TypeSpecification modified => ShortName(modified.ElementType),
            _ => CompilerNames.Decoration().Replace(type.Name, ""),
        };

    private static string ShortNameWithArguments(GenericInstanceType generic)
    {
        var arguments = string.Join(", ", generic.GenericArguments.Select(ShortName));
        return $"{ShortName(generic.ElementType)}<{arguments}>";
    }

    /// <summary><c>[]</c> for an array of one dimension, <c>[,]</c> for two, and so on.</summary>
    private static string Brackets(ArrayType array) => $"[{new string(',', array.Rank - 1)}]";
}
