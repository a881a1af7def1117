using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Loops;

/// <summary>Decides whether a constant expression has the same value here as it had in the real build.</summary>
/// <remarks>
/// The compiler copies the value of a constant into the code that uses it. If the constant comes from another
/// assembly, and that assembly has changed since, the value found now is not the one that the program runs with.
/// </remarks>
internal static class Constants
{
    /// <summary>
    /// The value of an integer constant. One that may differ from the real build's is unknown, unless the compiled
    /// code of its line loads that value.
    /// </summary>
    public static Interval ValueOf(IOperation constant, Semantics semantics)
    {
        var value = AsInteger(constant.ConstantValue.Value);
        if (value is null)
        {
            return Interval.Unknown;
        }

        var syntax = constant.Syntax;
        if (MayDifferFromBuild(syntax, semantics) && !semantics.CompiledLineLoads(syntax, (long)value.Value))
        {
            return Interval.Unknown;
        }

        return Interval.Of(value.Value);
    }

    /// <summary>
    /// Whether a constant rests on anything but the sources at hand and the limits of built-in types. It follows
    /// each named constant to its declaration, and then the names in that, until none is left.
    /// </summary>
    public static bool MayDifferFromBuild(SyntaxNode constant, Semantics semantics)
    {
        HashSet<SyntaxNode> seen = [constant];
        var pending = new Stack<SyntaxNode>(seen);
        while (pending.Count > 0)
        {
            var code = pending.Pop();
            if (!semantics.NamesAreCertain(code))
            {
                return true;
            }

            foreach (var named in NamedConstantsIn(code, semantics))
            {
                var isFromAnotherAssembly = named.DeclaringSyntaxReferences.IsEmpty;
                if (isFromAnotherAssembly)
                {
                    return true;
                }

                var definition = DefinitionOf(named);
                var isNew = seen.Add(definition);
                if (isNew)
                {
                    pending.Push(definition);
                }
            }
        }

        return false;
    }

    private static Int128? AsInteger(object? value) =>
        value switch
        {
            char letter => letter,
            ulong large => large,
            IConvertible number => number.ToInt64(provider: null),
            _ => null,
        };

    private static IEnumerable<ISymbol> NamedConstantsIn(SyntaxNode code, Semantics semantics)
    {
        foreach (var name in code.DescendantNodesAndSelf().OfType<IdentifierNameSyntax>())
        {
            var symbol = semantics.SymbolOf(name);
            if (symbol is ILocalSymbol { IsConst: true })
            {
                yield return symbol;
            }

            // The constants of built-in types, such as int.MaxValue, never change, and so are left out.
            if (symbol is IFieldSymbol { IsConst: true, ContainingType.SpecialType: SpecialType.None })
            {
                yield return symbol;
            }
        }
    }

    /// <summary>The source that decides a named constant's value.</summary>
    private static SyntaxNode DefinitionOf(ISymbol constant)
    {
        var declaration = constant.DeclaringSyntaxReferences[0].GetSyntax();

        // The value of an enum's member may follow from the members before it, so the whole enum counts.
        return declaration is EnumMemberDeclarationSyntax ? declaration.Parent! : declaration;
    }
}
