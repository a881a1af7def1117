using System.Reflection;
using System.Reflection.Metadata;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace ProfileScaler.Source;

/// <summary>
/// Lists the names that constants have. To learn what a name means takes long, and any other name is sure not to be a
/// constant. A name too many only costs that time.
/// </summary>
internal static class ConstantNames
{
    /// <summary>
    /// The names of the constant fields and enum members that a compilation declares or can refer to.
    /// </summary>
    public static HashSet<string> OfMembers(CSharpCompilation compilation)
    {
        var declarations = compilation.SyntaxTrees.SelectMany(tree => tree.GetRoot().DescendantNodes(HoldsMembers));
        var inReferences = compilation.References.OfType<PortableExecutableReference>().SelectMany(DeclaredBy);
        return [.. declarations.SelectMany(DeclaredBy), .. inReferences];
    }

    /// <summary>The names of the constants that a node declares, which for most nodes is none.</summary>
    public static IEnumerable<string> DeclaredBy(SyntaxNode node) =>
        node switch
        {
            EnumMemberDeclarationSyntax member => [member.Identifier.ValueText],
            FieldDeclarationSyntax field when field.Modifiers.Any(SyntaxKind.ConstKeyword) => NamesIn(
                field.Declaration
            ),
            LocalDeclarationStatementSyntax { IsConst: true } local => NamesIn(local.Declaration),
            _ => [],
        };

    private static bool HoldsMembers(SyntaxNode node) =>
        node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax or BaseTypeDeclarationSyntax;

    private static IEnumerable<string> NamesIn(VariableDeclarationSyntax declaration) =>
        declaration.Variables.Select(variable => variable.Identifier.ValueText);

    private static List<string> DeclaredBy(PortableExecutableReference reference)
    {
        try
        {
            var modules = ((AssemblyMetadata)reference.GetMetadata()).GetModules();
            return [.. modules.SelectMany(module => DeclaredBy(module.GetMetadataReader()))];
        }
        catch (BadImageFormatException)
        {
            // The compilation cannot use this reference either.
            return [];
        }
    }

    private static IEnumerable<string> DeclaredBy(MetadataReader assembly)
    {
        foreach (var handle in assembly.FieldDefinitions)
        {
            // Metadata has no literal of type decimal, so such a constant is a static field with an attribute.
            var field = assembly.GetFieldDefinition(handle);
            var isLiteral = (field.Attributes & FieldAttributes.Literal) != 0;
            var isStatic = (field.Attributes & FieldAttributes.Static) != 0;
            var isPrivate = (field.Attributes & FieldAttributes.FieldAccessMask) == FieldAttributes.Private;
            if (!isPrivate && (isLiteral || (isStatic && field.GetCustomAttributes().Count > 0)))
            {
                yield return assembly.GetString(field.Name);
            }
        }
    }
}
