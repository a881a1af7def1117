using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Loops;

/// <summary>The ranges of integer types, and the values of constants.</summary>
internal static class Integers
{
    /// <summary>Unknown unless it is an enum, or an integer type of a fixed width.</summary>
    public static Interval RangeOf(ITypeSymbol? type) =>
        ((type as INamedTypeSymbol)?.EnumUnderlyingType ?? type)?.SpecialType switch
        {
            SpecialType.System_SByte => new(sbyte.MinValue, sbyte.MaxValue),
            SpecialType.System_Byte => new(byte.MinValue, byte.MaxValue),
            SpecialType.System_Int16 => new(short.MinValue, short.MaxValue),
            SpecialType.System_UInt16 or SpecialType.System_Char => new(ushort.MinValue, ushort.MaxValue),
            SpecialType.System_Int32 => new(int.MinValue, int.MaxValue),
            SpecialType.System_UInt32 => new(uint.MinValue, uint.MaxValue),
            SpecialType.System_Int64 => new(long.MinValue, long.MaxValue),
            SpecialType.System_UInt64 => new(ulong.MinValue, ulong.MaxValue),
            _ => Interval.Unknown,
        };

    /// <summary>The operand beneath any conversions that keep every value.</summary>
    public static IOperation Unwidened(IOperation operation) =>
        operation is IConversionOperation { OperatorMethod: null } conversion
        && RangeOf(conversion.Type).Contains(RangeOf(conversion.Operand.Type))
            ? Unwidened(conversion.Operand)
            : operation;

    /// <summary>
    /// The compiler copies another assembly's constant, and that assembly may have changed since.
    /// Such a value counts only if the compiled code holds it.
    /// </summary>
    public static Interval Constant(IOperation constant, Semantics semantics)
    {
        Int128? value = constant.ConstantValue.Value switch
        {
            char letter => letter,
            ulong large => large,
            IConvertible number => number.ToInt64(null),
            _ => null,
        };
        return
            value is { } exact
            && (!IsImported(constant.Syntax, semantics) || semantics.WasCompiledAs(constant.Syntax, (long)exact))
            ? Interval.Of(exact)
            : Interval.Unknown;
    }

    /// <summary>Whether a constant rests on anything but the sources at hand and the limits of built-in types.</summary>
    public static bool IsImported(SyntaxNode constant, Semantics semantics)
    {
        HashSet<SyntaxNode> seen = [constant];
        for (var pending = new Stack<SyntaxNode>(seen); pending.TryPop(out var code); )
        {
            var used = code.DescendantNodesAndSelf()
                .OfType<IdentifierNameSyntax>()
                .Select(semantics.SymbolOf)
                .Where(symbol =>
                    symbol
                        is ILocalSymbol { IsConst: true }
                            or IFieldSymbol { IsConst: true, ContainingType.SpecialType: SpecialType.None }
                )
                .ToList();
            if (!semantics.IsCertain(code) || used.Exists(symbol => symbol!.DeclaringSyntaxReferences.IsEmpty))
            {
                return true;
            }

            // An enum's member may follow from the ones before it.
            var declarations = used.Select(symbol => symbol!.DeclaringSyntaxReferences[0].GetSyntax())
                .Select(node => node is EnumMemberDeclarationSyntax ? node.Parent! : node);
            foreach (var declaration in declarations.Where(seen.Add))
            {
                pending.Push(declaration);
            }
        }

        return false;
    }
}
