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
    /// code confirms it.
    /// </summary>
    public static Interval ValueOf(IOperation constant, Semantics semantics)
    {
        var value = AsInteger(constant.ConstantValue.Value);
        if (value is null)
        {
            return Interval.Unknown;
        }

        var syntax = constant.Syntax;
        if (MayDifferFromBuild(syntax, semantics) && !IsConfirmed(syntax, value.Value, semantics))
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

    /// <summary>
    /// Whether the statement around a constant loads just the constants that its source has now, in the same order. To
    /// find the value somewhere in the statement would not do, since another constant there could have it.
    /// </summary>
    private static bool IsConfirmed(SyntaxNode constant, Int128 value, Semantics semantics)
    {
        var statements = semantics.CompiledAround(constant);
        return IsDistinctive(value)
            && statements.Count > 0
            && statements.TrueForAll(statement => LoadsWhatSourceSays(statement, constant.SyntaxTree, semantics));
    }

    // The compiler loads 0 and 1 for its own ends, as for 'i++' or a Boolean, so these confirm nothing.
    private static bool IsDistinctive(Int128 value) => value != 0 && value != 1;

    private static bool LoadsWhatSourceSays(CompiledStatement statement, SyntaxTree tree, Semantics semantics)
    {
        var span = tree.ToTextSpan(statement.Span);
        if (span is null)
        {
            return false;
        }

        object? ValueNow(SyntaxNode node) =>
            node is ExpressionSyntax ? semantics.ModelOf(node).GetConstantValue(node).Value : null;

        // The compiler folds a constant expression into one value, so the search does not go into one.
        var nodes = tree.GetRoot().DescendantNodes(span.Value, descendIntoChildren: node => ValueNow(node) is null);
        var values = nodes.Where(node => span.Value.Contains(node.Span)).Select(ValueNow);
        var inSource = values.Select(AsInteger).OfType<Int128>();
        var compiled = statement.Constants.Select(loaded => (Int128)loaded);
        return inSource.Where(IsDistinctive).SequenceEqual(compiled.Where(IsDistinctive));
    }

    private static Int128? AsInteger(object? value) =>
        value switch
        {
            char letter => letter,
            ulong large => large,
            sbyte or byte or short or ushort or int or uint or long => ((IConvertible)value).ToInt64(provider: null),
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
