using Microsoft.CodeAnalysis;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Loops;

/// <summary>Reads the sizes that a type's declaration fixes: an enum's members, and an inline array's length.</summary>
internal static class FixedSizeTypes
{
    private const string InlineArrayAttribute = "System.Runtime.CompilerServices.InlineArrayAttribute";

    /// <summary>Unknown for the enums of .NET, which gain members from one version to the next.</summary>
    public static Interval EnumMemberCount(ITypeSymbol type)
    {
        if (type.TypeKind != TypeKind.Enum || Framework.Declares(type))
        {
            return Interval.Unknown;
        }

        var count = type.GetMembers().Count(member => member is IFieldSymbol { IsConst: true });
        return Interval.Of(count);
    }

    /// <summary>
    /// The 8 of <c>[InlineArray(8)] struct Buffer { int element; }</c>, or null unless the sources at hand declare
    /// the type in that way.
    /// </summary>
    public static int? InlineArrayLength(ITypeSymbol? type, Semantics semantics)
    {
        if (type is not INamedTypeSymbol { TypeKind: TypeKind.Struct } structure)
        {
            return null;
        }

        var isWhollyInSources = semantics.DeclarationsOf(structure) is not null;
        if (!isWhollyInSources || MayHaveOwnEnumerator(structure))
        {
            return null;
        }

        var attribute = structure.GetAttributes().FirstOrDefault(IsInlineArrayAttribute);
        if (attribute?.ApplicationSyntaxReference is null || attribute.ConstructorArguments is not [var argument])
        {
            return null;
        }

        if (argument.Value is not int length)
        {
            return null;
        }

        var attributeSyntax = attribute.ApplicationSyntaxReference.GetSyntax();
        return Constants.MayDifferFromBuild(attributeSyntax, semantics) ? null : length;
    }

    /// <summary>A struct's own enumerator could yield any number of items, whatever the struct's length.</summary>
    private static bool MayHaveOwnEnumerator(INamedTypeSymbol type) =>
        !type.Interfaces.IsEmpty || !type.GetMembers("GetEnumerator").IsEmpty;

    private static bool IsInlineArrayAttribute(AttributeData attribute) =>
        Framework.NameOf(attribute.AttributeClass) == InlineArrayAttribute;
}
