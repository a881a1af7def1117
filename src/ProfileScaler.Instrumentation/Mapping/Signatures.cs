using System.Text;
using System.Text.RegularExpressions;
using Mono.Cecil;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>Names for types and methods.</summary>
internal static partial class Signatures
{
    /// <summary>A name that is the same for a definition and for every reference to it, from any assembly.</summary>
    public static string Of(MethodReference method)
    {
        method = method.GetElementMethod();
        var text = new StringBuilder(method.DeclaringType.GetElementType().FullName).Append("::").Append(method.Name);
        if (method.HasGenericParameters)
        {
            text.Append('`').Append(method.GenericParameters.Count);
        }

        return text.Append('(').Append(Parameters(method)).Append("):").Append(Of(method.ReturnType)).ToString();
    }

    public static string Parameters(MethodReference method) =>
        string.Join(',', method.Parameters.Select(parameter => Of(parameter.ParameterType)));

    /// <summary>The parameter types without their namespaces, such as <c>Order, List&lt;Int32&gt;</c>.</summary>
    public static string ShortParameters(MethodDefinition method) =>
        string.Join(", ", method.Parameters.Select(parameter => ShortName(parameter.ParameterType)));

    public static string Of(TypeReference type) =>
        type switch
        {
            GenericParameter parameter => (parameter.Type == GenericParameterType.Method ? "!!" : "!")
                + parameter.Position,
            GenericInstanceType generic =>
                $"{generic.ElementType.FullName}<{string.Join(',', generic.GenericArguments.Select(Of))}>",
            ArrayType array => $"{Of(array.ElementType)}[{new string(',', array.Rank - 1)}]",
            ByReferenceType reference => Of(reference.ElementType) + "&",
            PointerType pointer => Of(pointer.ElementType) + "*",
            FunctionPointerType => "method*",
            TypeSpecification modified => Of(modified.ElementType),
            _ => type.FullName,
        };

    /// <summary>The name as the source has it: <c>Namespace.Type.Method</c>.</summary>
    public static string SourceName(MethodDefinition method) =>
        $"{SourceName(method.DeclaringType.FullName)}.{(method.Name is "<Main>$" or "<Main>" ? "Main" : method.Name)}";

    public static string SourceName(string metadataName) =>
        Decoration().Replace(metadataName, "").Replace('/', '.').Replace('+', '.');

    private static string ShortName(TypeReference type) =>
        type switch
        {
            GenericInstanceType generic =>
                $"{ShortName(generic.ElementType)}<{string.Join(", ", generic.GenericArguments.Select(ShortName))}>",
            ArrayType array => $"{ShortName(array.ElementType)}[{new string(',', array.Rank - 1)}]",
            ByReferenceType reference => ShortName(reference.ElementType) + "&",
            PointerType pointer => ShortName(pointer.ElementType) + "*",
            FunctionPointerType => "method*",
            TypeSpecification modified => ShortName(modified.ElementType),
            _ => Decoration().Replace(type.Name, ""),
        };

    // A generic type's arity, and the prefix of a file-local type.
    [GeneratedRegex(@"`\d+|<\w*>F[0-9A-F]+__")]
    private static partial Regex Decoration();
}
